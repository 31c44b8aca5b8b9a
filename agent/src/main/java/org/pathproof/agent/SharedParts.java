package org.pathproof.agent;

import io.netty.channel.EventLoop;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.prober.Prober;

/**
 * What all routers of an agent use.
 *
 * @param prober null while probing is off
 * @param feedLoop apart from the inputs' threads, so that a table pouring in cannot delay a verdict
 * @param owner closes what it is given, with the agent
 */
record SharedParts(
    @Nullable Prober prober,
    BgpSpeaker speaker,
    EventLoop feedLoop,
    Learning learning,
    Records records,
    Parts owner) {}
