package org.kstem.server;

/** Names the setting at fault. The servers answer its superclass with status 400. */
public final class BadSetting extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadSetting(String name, String fault) {
    super("kstem setting [" + name + "]: " + fault);
  }

  BadSetting(String name, String fault, Exception cause) {
    this(name, fault);
    initCause(cause);
  }
}
