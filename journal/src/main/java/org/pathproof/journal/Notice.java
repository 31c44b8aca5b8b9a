package org.pathproof.journal;

/** What one sink is to hear of one incident. It is stored until it has been delivered. */
public record Notice(String sink, IncidentEvent event) {
  public String id() {
    return event.id();
  }
}
