package org.tangentia.spark.internal;

import java.security.CodeSource;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Makes the classes of this plugin and of the user's terms visible to Spark's driver and executors.
 */
final class PluginClasses {
  private PluginClasses() {}

  /**
   * Sends the jar of a class to the executors, unless they run in this JVM or have a jar of that
   * name.
   */
  static void sendJarOf(JavaSparkContext context, Class<?> type) {
    CodeSource code = type.getProtectionDomain().getCodeSource();
    String jar = code == null || code.getLocation() == null ? "" : code.getLocation().toString();
    String name = jar.substring(Math.max(0, jar.lastIndexOf('/')));
    if (!context.isLocal()
        && jar.startsWith("file:")
        && jar.endsWith(".jar")
        && scala.jdk.javaapi.CollectionConverters.asJava(context.sc().listJars()).stream()
            .noneMatch(known -> known.endsWith(name))) {
      context.addJar(jar);
    }
  }

  /**
   * Runs an action with a context class loader that can load this plugin, since Spark loads its
   * data sources and serialized classes through that loader.
   */
  static <T> T withContextLoader(Supplier<T> action) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try {
      if (!loadsThisPlugin(before)) {
        thread.setContextClassLoader(PluginClasses.class.getClassLoader());
      }
      return action.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private static boolean loadsThisPlugin(@Nullable ClassLoader loader) {
    try {
      return Class.forName(PluginClasses.class.getName(), false, loader)
          .equals(PluginClasses.class);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
