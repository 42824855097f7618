#ifndef FARFRAME_SHADERS_SHADING_GLSL
#define FARFRAME_SHADERS_SHADING_GLSL

// How a Surface answers light. Bind `brdfTable` with BrdfTable.

#include "render/shaders/brdf.glsl"
#include "render/shaders/surface.glsl"

// A dielectric so rough that its highlight is spread over all directions. Only a pass that knows the material sets it.
layout(constant_id = 153) const bool kMatte = false;
const float kMatteAlbedo = 0.5;  // of its GGX lobe, over F0

// By (n.v, roughness): GGX's albedo split into the parts that go with F0 and with F90 (Karis 2013), and sheen's.
uniform sampler2D brdfTable;

// Reflected radiance is baseColor * diffuse + specular. Apart, diffuse light can be blurred under the surface.
// Light from behind has its own colour, and so counts as specular.
struct Lighting {
    vec3 diffuse;
    vec3 specular;
};

const Lighting kDarkness = Lighting(vec3(0), vec3(0));

// What all lights share at one point.
struct Shading {
    Surface surface;
    vec3 toEye;
    float nDotV;
    float coatNDotV;
    float coatReflectance;
    float sheenAlbedo;
    float baseWeight;   // what clearcoat and sheen let through
    vec3 metalGain;     // gives back what a rough metal loses with one bounce alone (Turquin 2019)
    vec3 mirrorNormal;  // the normal to look reflections up with
    // The reflectances under an iridescent film.
    vec3 filmOnDielectric;
    vec3 filmOnMetal;
    vec3 translucency;  // the albedo for light from behind
};

vec3 lookUpBrdf(float nDotV, float roughness) {
    vec2 size = textureSize(brdfTable, 0);
    return textureLod(brdfTable, (vec2(nDotV, roughness) * (size - 1) + 0.5) / size, 0).rgb;
}

// A reflectance of the bare surface, and what it is under the film, mixed by how much of a film there is.
vec3 underFilm(Shading s, vec3 bare, vec3 filmed) {
    return kHasIridescence ? mix(bare, filmed, s.surface.iridescence) : bare;
}

// A brushed surface is like many fine cylinders that lie across the grain. Turning the normal toward the one of theirs
// that faces the eye stretches the reflection as they would (McAuley 2015).
vec3 brushedNormal(Surface surface, vec3 toEye) {
    vec3 axis = cross(surface.normal, surface.grain);
    vec3 facing = normalizeOr(toEye - axis * dot(axis, toEye), surface.normal);
    float kept = square(square(1 - surface.anisotropy * (1 - surface.roughness)));
    return normalizeOr(mix(facing, surface.normal, kept), surface.normal);
}

Shading beginShading(Surface surface, vec3 toEye) {
    Shading s = Shading(surface, toEye, clamp(abs(dot(surface.normal, toEye)), 1e-4, 1), 1, 0, 0, surface.unlit ? 0 : 1,
                        vec3(1), surface.normal, vec3(0), vec3(0), vec3(0));
    s.metalGain += surface.baseColor * ggxLostShare(s.nDotV, surface.roughness);
    if (kHasClearcoat) {
        s.coatNDotV = clamp(abs(dot(surface.clearcoatNormal, toEye)), 1e-4, 1);
        s.coatReflectance = surface.clearcoat * mix(0.04, 1, fresnelWeight(s.coatNDotV));
        s.baseWeight *= 1 - s.coatReflectance;
    }
    if (kHasSheen) {
        s.sheenAlbedo = lookUpBrdf(s.nDotV, surface.sheenRoughness).b;
        s.baseWeight *= 1 - maxOf(surface.sheenColor) * s.sheenAlbedo;
    }
    if (kHasAnisotropy) s.mirrorNormal = brushedNormal(surface, toEye);
    if (kHasIridescence) {
        // Once for all lights, at the view's angle: that is each light's too where its highlight is.
        s.filmOnDielectric = thinFilmReflectance(surface.dielectricF0 * surface.specularWeight, surface.filmIor,
                                                 surface.filmThickness, s.nDotV);
        s.filmOnMetal = thinFilmReflectance(surface.baseColor, surface.filmIor, surface.filmThickness, s.nDotV);
    }
    if (kHasDiffuseTransmission) {
        vec3 reflectance = surface.specularWeight * mix(surface.dielectricF0, vec3(1), fresnelWeight(s.nDotV));
        s.translucency = surface.diffuseTransmissionColor *
                         (surface.diffuseTransmission * (1 - surface.metallic) *
                          (1 - maxOf(underFilm(s, reflectance, s.filmOnDielectric))) * s.baseWeight);
    }
    return s;
}

float specularLobe(Shading s, vec3 toLight, vec3 halfway, float nDotL, float nDotH) {
    Surface surface = s.surface;
    if (!kHasAnisotropy) return ggx(s.nDotV, nDotL, nDotH, surface.roughness);
    mat2x3 axes = mat2x3(surface.grain, cross(surface.normal, surface.grain));
    return anisotropicGgx(vec3(s.toEye * axes, s.nDotV), vec3(toLight * axes, nDotL), vec3(halfway * axes, nDotH),
                          surface.roughness, surface.anisotropy);
}

// The normal of the side that a light is on, to lift a shadow lookup along. Only what light passes through has two.
vec3 towardLitSide(vec3 normal, vec3 toLight) {
    return kHasDiffuseTransmission && dot(normal, toLight) < 0 ? -normal : normal;
}

// Adds a light that gives `irradiance` to a surface facing it.
void addLight(inout Lighting sum, Shading s, vec3 toLight, vec3 irradiance) {
    Surface surface = s.surface;
    if (kMatte) {
        vec3 reaching = irradiance * (saturate(dot(surface.normal, toLight)) / kPi);
        vec3 reflectance = surface.specularWeight * surface.dielectricF0;
        sum.diffuse += reaching * (1 - maxOf(reflectance));
        sum.specular += reaching * reflectance * kMatteAlbedo;
        return;
    }
    vec3 halfway = (toLight + s.toEye) * inversesqrt(max(dot(toLight + s.toEye, toLight + s.toEye), 1e-12));
    float nDotL = saturate(dot(surface.normal, toLight));
    float nDotH = saturate(dot(surface.normal, halfway));
    float grazing = fresnelWeight(dot(s.toEye, halfway));

    vec3 dielectric =
        underFilm(s, surface.specularWeight * mix(surface.dielectricF0, vec3(1), grazing), s.filmOnDielectric);
    vec3 metal = underFilm(s, mix(surface.baseColor, vec3(1), grazing), s.filmOnMetal) * s.metalGain;
    vec3 reaching = irradiance * (nDotL * s.baseWeight);
    float reflectedShare = (1 - surface.metallic) * (1 - surface.diffuseTransmission);
    sum.diffuse += reaching * (reflectedShare * (1 - maxOf(dielectric)) / kPi);
    sum.specular +=
        reaching * mix(dielectric, metal, surface.metallic) * specularLobe(s, toLight, halfway, nDotL, nDotH);

    if (kHasDiffuseTransmission) {
        sum.specular += irradiance * s.translucency * (saturate(-dot(surface.normal, toLight)) / kPi);
    }
    if (kHasSheen) {
        float lobe = sheenLobe(s.nDotV, nDotL, nDotH, surface.sheenRoughness);
        sum.specular += irradiance * surface.sheenColor * (lobe * nDotL * (1 - s.coatReflectance));
    }
    if (kHasClearcoat) {
        float coatNDotL = saturate(dot(surface.clearcoatNormal, toLight));
        float lobe =
            ggx(s.coatNDotV, coatNDotL, saturate(dot(surface.clearcoatNormal, halfway)), surface.clearcoatRoughness);
        sum.specular += irradiance * (s.coatReflectance * lobe * coatNDotL);
    }
}

// Where a rough reflection mostly comes from: between the mirror direction and the normal (Lagarde and de Rousiers
// 2014).
vec3 dominantReflection(vec3 normal, vec3 toEye, float roughness) {
    float alpha = roughness * roughness;
    return mix(normal, reflect(-toEye, normal), (1 - alpha) * (sqrt(1 - alpha) + alpha));
}

// With the light that bounces between microfacets, so that none is lost (Fdez-Aguera 2019).
vec3 specularAlbedo(vec3 f0, float f90, vec2 split) {
    vec3 single = f0 * split.x + f90 * split.y;
    vec3 meanFresnel = f0 + (f90 - f0) / 21;
    return single / (1 - meanFresnel * saturate(1 - split.x - split.y));
}

// Light from all around. `ambient` is irradiance over pi; the others are prefiltered radiance along dominantReflection.
Lighting shadeAmbient(Shading s, vec3 ambient, vec3 reflected, vec3 coatReflected) {
    Surface surface = s.surface;
    vec2 split = lookUpBrdf(s.nDotV, surface.roughness).rg;
    vec3 dielectric = specularAlbedo(surface.dielectricF0 * surface.specularWeight, surface.specularWeight, split);
    dielectric = underFilm(s, dielectric, s.filmOnDielectric);
    vec3 albedo =
        mix(dielectric, underFilm(s, specularAlbedo(surface.baseColor, 1, split), s.filmOnMetal), surface.metallic);
    Lighting lighting = Lighting(ambient * (s.baseWeight * (1 - surface.metallic) * (1 - maxOf(dielectric))),
                                 reflected * albedo * s.baseWeight);
    if (kHasSheen) lighting.specular += ambient * surface.sheenColor * (s.sheenAlbedo * (1 - s.coatReflectance));
    if (kHasClearcoat) lighting.specular += coatReflected * s.coatReflectance;
    return lighting;
}

// Completes the light from all around with kHasDiffuseTransmission. `behind` is the ambient light on the far side.
Lighting withAmbientFromBehind(Lighting front, Shading s, vec3 behind) {
    return Lighting(front.diffuse * (1 - s.surface.diffuseTransmission), front.specular + behind * s.translucency);
}

#endif
