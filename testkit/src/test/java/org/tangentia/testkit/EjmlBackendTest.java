package org.tangentia.testkit;

import org.tangentia.linalg.Backend;
import org.tangentia.linalg.EjmlBackend;

class EjmlBackendTest extends BackendContract {
  @Override
  protected Backend backend() {
    return new EjmlBackend();
  }
}
