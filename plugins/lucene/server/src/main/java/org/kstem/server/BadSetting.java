package org.kstem.server;

/** Exceptions that name the setting at fault, of the class that servers answer with status 400. */
public final class BadSetting {
  private BadSetting() {}

  public static IllegalArgumentException of(String name, String fault) {
    return of(name, fault, null);
  }

  static IllegalArgumentException of(String name, String fault, Exception cause) {
    return new IllegalArgumentException("kstem setting [" + name + "]: " + fault, cause);
  }
}
