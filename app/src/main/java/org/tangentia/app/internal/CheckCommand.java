package org.tangentia.app.internal;

import java.util.List;
import java.util.Locale;
import org.tangentia.run.Check;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code tangentia check}. */
@Command(
    name = "check",
    description = "Check the gradient, Hessian, line model and retraction numerically.")
final class CheckCommand extends Subcommand {
  @Mixin private ConfigArguments config = new ConfigArguments();

  @Override
  int execute() {
    List<Check> checks = optimizer(config::applyTo).check();
    Table table = new Table();
    for (Check check : checks) {
      boolean failed = check.verdict() == Check.Verdict.FAILED;
      String verdict = check.verdict().name();
      table.row(failed ? verdict : verdict.toLowerCase(Locale.ROOT), check.name(), check.message());
    }
    table.print(out(), "");
    return checks.stream().anyMatch(check -> check.verdict() == Check.Verdict.FAILED)
        ? Exit.UNCONVERGED
        : Exit.OK;
  }
}
