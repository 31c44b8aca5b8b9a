package org.pathproof.journal;

import com.fasterxml.jackson.databind.JsonNode;

/** What one sink is to hear of one incident. It is stored until it has been delivered. */
public record Notice(String sink, String id, JsonNode event) {}
