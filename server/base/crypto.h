#pragma once

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace farframe::server {

class Sha256 {
public:
    Sha256();

    void add(std::string_view bytes);
    /// 64 lower-case hexadecimal digits.
    std::string finish();

private:
    std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

std::string sha256(std::string_view bytes);

/// 128 bits that nobody can guess, as hexadecimal digits.
std::string randomName();

}  // namespace farframe::server
