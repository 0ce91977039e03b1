package org.tangentia.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tangentia.spi.Operator;
import org.tangentia.spi.Shape;

/** Stands between a test and a back end or operator, and checks the laws that all calls share. */
final class BackendGuard implements InvocationHandler {
  private static final int PADDING = 3;

  private final Object target;

  private BackendGuard(Object target) {
    this.target = target;
  }

  static <T> T around(Class<T> type, T target) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new BackendGuard(target)));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Object[] given = arguments == null ? new Object[0] : arguments;
    Object[] passed = given.clone();
    for (int i = 0; i < given.length; i++) {
      if (given[i] instanceof DMatrixRMaj matrix) {
        passed[i] = i > 0 && given[i] == given[i - 1] ? passed[i - 1] : padded(matrix);
      }
    }
    Object result;
    try {
      result = method.invoke(target, passed);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    } finally {
      assertUnchanged(method, given, passed);
    }
    // Overwriting the arguments spoils any result that shares memory with one.
    if (result instanceof Operator operator) {
      return around(Operator.class, operator);
    }
    for (Object argument : passed) {
      if (argument instanceof DMatrixRMaj matrix) {
        Arrays.fill(matrix.data, Double.NaN);
      }
    }
    return result;
  }

  private static void assertUnchanged(Method method, Object[] given, Object[] passed) {
    for (int i = 0; i < given.length; i++) {
      if (given[i] instanceof DMatrixRMaj before && passed[i] instanceof DMatrixRMaj after) {
        String message = method.getName() + " changed argument " + (i + 1);
        assertEquals(Shape.of(before), Shape.of(after), message);
        assertTrue(Arrays.equals(padded(before).data, after.data), message);
      }
    }
  }

  private static DMatrixRMaj padded(DMatrixRMaj a) {
    int size = a.getNumElements();
    double[] data = Arrays.copyOf(a.data, size + PADDING);
    Arrays.fill(data, size, data.length, Double.NaN);
    return DMatrixRMaj.wrap(a.numRows, a.numCols, data);
  }
}
