#pragma once

#include <condition_variable>
#include <list>
#include <memory>
#include <mutex>
#include <vector>

#include "server/session/session.h"

namespace farframe::server {

/// The live sessions. Another owner's session is, to every call, one that does not exist.
class SessionRegistry {
public:
    explicit SessionRegistry(Engine& engine);

    /// Keeps a session open and listed.
    class Ticket {
    public:
        Ticket(SessionRegistry& registry, const std::string& owner, const std::string& routingKey, Downlink& link);
        Ticket(const Ticket&) = delete;
        ~Ticket();

        Session* operator->() const { return session_.get(); }

    private:
        SessionRegistry* registry_;
        std::shared_ptr<Session> session_;
    };

    std::shared_ptr<Session> find(const std::string& owner, const std::string& id) const;
    std::shared_ptr<Broadcast> findBroadcast(const std::string& invitation) const;
    /// Oldest first.
    std::vector<std::shared_ptr<Session>> list(const std::string& owner) const;
    size_t size() const;

    void refreshAll();
    void endAll(const Failure& failure);

private:
    Engine* engine_;
    mutable std::mutex mutex_;
    std::condition_variable sessionLeft_;
    std::list<std::shared_ptr<Session>> sessions_;
};

}  // namespace farframe::server
