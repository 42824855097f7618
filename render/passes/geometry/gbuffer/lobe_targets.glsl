// The last targets of a draw into the G-buffer: those of up to three lobes that the scene has, with no gaps between
// them. FIRST_LOBE_TARGET is the first one's location.

layout(location = FIRST_LOBE_TARGET) out vec4 outLobe0;
layout(location = FIRST_LOBE_TARGET + 1) out vec4 outLobe1;
layout(location = FIRST_LOBE_TARGET + 2) out vec4 outLobe2;

// A macro, so that specialisation alone removes each write that has no target.
#define writeLobes(hasFirst, first, hasSecond, second, hasThird, third)           \
    const int kLobeCount = int(hasFirst) + int(hasSecond) + int(hasThird);        \
    if (kLobeCount > 0) outLobe0 = hasFirst ? first : hasSecond ? second : third; \
    if (kLobeCount > 1) outLobe1 = hasFirst && hasSecond ? second : third;        \
    if (kLobeCount > 2) outLobe2 = third
