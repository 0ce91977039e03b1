package org.tangentia.testkit;

import org.tangentia.linalg.EjmlBackend;
import org.tangentia.spi.Backend;

class EjmlBackendTest extends BackendContract {
  @Override
  protected Backend backend() {
    return new EjmlBackend();
  }
}
