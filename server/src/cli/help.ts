export const OVERVIEW = `Hedgerow checks XML, JSON, YAML, TOML, HTML and Markdown against schemas and house rules.

Usage: hedgerow COMMAND [OPTIONS]

Commands:
  check [PATH…]     Check files and folders
  init [FOLDER]     Write a starter hedgerow.yaml
  fetch [PATH…]     Download the schemas that are named by URL
  tree FILE         Print the forest that rules see
  test [RULE…]      Run each rule's examples
  explain [RULE…]   Say which engine runs each rule, and why
  lsp --stdio       Run the language server

Options:
  -h, --help        Show this, or the help of a command
  -v, --version     Print the version

Examples:
  hedgerow check
  hedgerow check api.yaml --schema schemas/openapi.json
  hedgerow check --help

Exit status: 0 no errors; 1 errors in documents; 2 a bad call, an unreadable path or a setup error.
`;

const CONFIG = "  --config FILE            Use this config, not the nearest hedgerow.yaml";
const STDIN = "  --stdin-filename NAME    Read standard input, as if it were this file";

export const HELP = {
  check: `Usage: hedgerow check [PATH…] [OPTIONS]

Checks files, and the files of known formats in folders (by default the working folder).
A path may be a glob. A folder's walk honours .gitignore and the config's \`ignore\`.

Options:
${CONFIG}
  --schema FILE            Check every document against this schema (.json .yaml .rng .rnc .dtd)
  --format FORMAT          text (default), json, github or sarif
${STDIN}

Examples:
  hedgerow check docs config.toml
  hedgerow check book.xml --schema docbook.rng
  hedgerow check --format sarif > hedgerow.sarif
  git show HEAD:api.yaml | hedgerow check --stdin-filename api.yaml

Exit status: 0 no errors; 1 errors in documents; 2 a bad call, an unreadable path or a setup error.
NO_COLOR turns colour off, and FORCE_COLOR turns it on.
`,
  init: `Usage: hedgerow init [FOLDER]

Writes a hedgerow.yaml with the rule packs that suit the folder's files. It never replaces one.
`,
  fetch: `Usage: hedgerow fetch [PATH…] [OPTIONS]

Downloads the schemas and DTDs that the config and the documents name by URL, with what they refer to,
into .hedgerow/schemas/, and adds them to the config's \`catalog\`. No other command uses the network.

Options:
${CONFIG}

Example:
  hedgerow fetch .github/workflows
`,
  tree: `Usage: hedgerow tree FILE [OPTIONS]

Prints the forest that rules see, one node on a line, with its line and column.

Options:
  --paths                  Print each node's path, as a rule would write it
${CONFIG}
${STDIN}

Example:
  hedgerow tree README.md --paths
`,
  test: `Usage: hedgerow test [RULE…] [OPTIONS]

Runs the \`examples\` of each rule, or of the rules with these ids.
A valid example with a finding is "noisy"; an invalid one without is "missing".

Options:
${CONFIG}
  --format FORMAT          text (default) or json

Example:
  hedgerow test no-nested-links
`,
  explain: `Usage: hedgerow explain [RULE…] [OPTIONS]

Says which engine runs each rule, or the rules with these ids, and why.

Options:
${CONFIG}
  --format FORMAT          text (default) or json
  --tables                 Print the operation tables of each rule's algebra

Example:
  hedgerow explain no-nested-links --tables
`,
  lsp: `Usage: hedgerow lsp --stdio

Runs the language server, for any editor.

Options:
  --stdio                  Talk on standard input and output
  --node-ipc               Talk on Node's IPC channel
  --clientProcessId PID    Stop when this process ends
`,
};
