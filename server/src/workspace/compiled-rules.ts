import type { SetupFault } from "../checker/check.ts";
import type { Rule } from "../rules/index.ts";
import { compileRule } from "../rules/index.ts";
import { code } from "../support/wording.ts";
import type { Config } from "./config.ts";
import type { ConfiguredRule } from "./config-rules.ts";
import { GlobIndex } from "./globs.ts";

/** A config's rules, each compiled once. A pack's rule waits until a document needs it. */
export class CompiledRules {
  private readonly byFile = new GlobIndex<ConfiguredRule>();
  private readonly everywhere: ConfiguredRule[] = [];
  private readonly compiled = new Map<ConfiguredRule, Rule | undefined>();
  readonly faults: SetupFault[] = [];

  constructor(config: Config) {
    for (const rule of config.rules.values()) {
      if (rule.off) continue;
      if (rule.files) this.byFile.add(rule.files, rule);
      else this.everywhere.push(rule);
      if (!rule.pack) this.compile(rule);
    }
  }

  forFile(file: string): Rule[] {
    return [...this.everywhere, ...this.byFile.matches(file)].flatMap((rule) => this.compile(rule) ?? []);
  }

  compile(configured: ConfiguredRule): Rule | undefined {
    if (this.compiled.has(configured)) return this.compiled.get(configured);
    const { definition } = configured;
    let rule: Rule | undefined;
    try {
      const result = compileRule(definition);
      rule = result.rule;
      this.faults.push(...result.faults);
    } catch (error) {
      const message = `Hedgerow failed on this rule, so it does not run: ${code(String(error), 200)}.`;
      this.faults.push({ place: definition.place, severity: "error", message });
    }
    this.compiled.set(configured, rule);
    return rule;
  }
}
