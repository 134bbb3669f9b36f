import manifest from "../../../package.json" with { type: "json" };
import { loadGrammars } from "../formats/index.ts";
import { closest, code, didYouMean } from "../support/wording.ts";
import { type Arguments, type OptionKinds, parseArguments, UsageError } from "./arguments.ts";
import { HELP, OVERVIEW } from "./help.ts";
import { complain, print } from "./terminal.ts";

interface Command {
  readonly options: OptionKinds;
  /** Gives the exit status. */
  readonly load: () => Promise<(args: Arguments) => number | Promise<number>>;
}

const TEXT_OR_JSON = ["text", "json"];

/** A command's code is set up only when it is run. */
const COMMANDS: Record<keyof typeof HELP, Command> = {
  check: {
    options: {
      config: "value",
      schema: "value",
      format: [...TEXT_OR_JSON, "github", "sarif"],
      "stdin-filename": "value",
    },
    load: async () => (await import("./check.ts")).check,
  },
  tree: {
    options: { config: "value", "stdin-filename": "value", paths: true },
    load: async () => (await import("./tree.ts")).tree,
  },
  test: {
    options: { config: "value", format: TEXT_OR_JSON },
    load: async () => (await import("./rule-commands.ts")).test,
  },
  explain: {
    options: { config: "value", format: TEXT_OR_JSON, tables: true },
    load: async () => (await import("./rule-commands.ts")).explainRules,
  },
  init: { options: {}, load: async () => (await import("./setup-commands.ts")).init },
  fetch: { options: { config: "value" }, load: async () => (await import("./setup-commands.ts")).fetchAll },
  lsp: {
    options: { stdio: true, "node-ipc": true, clientProcessId: "value" },
    load: async () => async () => {
      await (await import("../lsp/server.ts")).serve();
      return 0;
    },
  },
};

/** Runs a command line, and gives its exit status. */
export async function run([name, ...rest]: readonly string[]): Promise<number> {
  const isCommand = (word: string | undefined): word is keyof typeof HELP => Object.hasOwn(COMMANDS, word ?? "");
  const asksForHelp = (word: string) => word === "--help" || word === "-h";
  try {
    if (name === undefined) {
      process.stderr.write(OVERVIEW);
      return 2;
    }
    if (name === "--version" || name === "-v" || name === "-V") print(`${manifest.version}\n`);
    else if (name === "help" || asksForHelp(name)) print(isCommand(rest[0]) ? HELP[rest[0]] : OVERVIEW);
    else if (!isCommand(name)) {
      const advice = didYouMean(closest(name, Object.keys(COMMANDS))) || " To check a file, run `hedgerow check FILE`.";
      throw new UsageError(`${code(name)} is not a command.${advice}`);
    } else if (rest.slice(0, rest.includes("--") ? rest.indexOf("--") : undefined).some(asksForHelp)) print(HELP[name]);
    else {
      const args = parseArguments(rest, COMMANDS[name].options);
      const [command] = await Promise.all([COMMANDS[name].load(), loadGrammars()]);
      return await command(args);
    }
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError))
      process.stderr.write(`hedgerow: An internal error occurred.\n${(error as Error).stack}\n`);
    else complain(error.message);
    // Whoever asked for JSON gets one array, whatever the status.
    if (/(^| )--format[ =]json( |$)/.test(rest.join(" "))) print("[]\n");
    return 2;
  }
}
