package org.pathproof.api;

/** A request that is refused, with the HTTP status and a message for the user. */
final class ApiException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  ApiException(int status, String message) {
    super(message);
    this.status = status;
  }
}
