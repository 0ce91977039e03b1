package org.tangentia.app.internal;

import picocli.CommandLine.Command;

/** {@code tangentia completion}. */
@Command(
    name = "completion",
    description = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(tangentia completion)"})
final class CompletionCommand extends Subcommand {
  @Override
  int execute() {
    out().print(picocli.AutoComplete.bash("tangentia", Main.allCommands()));
    return Exit.OK;
  }
}
