package org.pathproof.config;

import java.nio.file.Path;
import java.time.Duration;

/** Where the journal is, and how much it keeps. */
public record JournalConfig(Path file, Duration retention, long maxBytes) {}
