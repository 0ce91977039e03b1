package org.tangentia.app.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/**
 * Handles the signals of the process. Java's only way to do so is {@code sun.misc.Signal}. It is
 * called by reflection, because the compiler's warning about that class cannot be suppressed.
 */
final class Signals {
  private Signals() {}

  /**
   * Runs an action on a new thread at each signal of a name such as TERM, in place of the JVM's
   * shutdown. A signal that the process ignores, as under nohup, stays ignored. Nothing happens if
   * the system lacks the signal, or the JVM does not hand it over.
   */
  static void handle(String name, Runnable action) {
    InvocationHandler calls =
        (proxy, method, arguments) -> {
          if (method.getDeclaringClass() == Object.class) {
            return method.invoke(action, arguments);
          }
          action.run();
          return null;
        };
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              Proxy.newProxyInstance(
                  Signals.class.getClassLoader(), new Class<?>[] {handler}, calls));
    } catch (ReflectiveOperationException unavailable) {
      // The JVM's own handling stays.
    }
  }
}
