package org.pathproof.config;

import org.pathproof.traceback.TracebackSettings;

/** The {@code traceback} section, and the name of the router that it is for. */
public record TracebackConfig(String router, TracebackSettings settings) {}
