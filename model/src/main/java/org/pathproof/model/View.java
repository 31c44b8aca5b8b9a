package org.pathproof.model;

/** Where in a router's processing a route was seen. */
public enum View {
  PRE("pre"),
  POST("post"),
  OUT_PRE("out-pre"),
  OUT_POST("out-post"),
  LOC("loc");

  private final String label;

  View(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
