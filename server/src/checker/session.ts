import { Document } from "../document/document.ts";
import type { Reader } from "../document/reader.ts";
import { formats } from "../formats/index.ts";
import type { Job } from "../support/job.ts";
import type { Resolver } from "../support/resource.ts";
import { MAX_FILE_SIZE } from "../workspace/files.ts";
import type { Setup } from "../workspace/setup.ts";
import { Associations } from "./association.ts";
import type { SetupFault } from "./check.ts";
import { Resident } from "./resident.ts";
import { SchemaKeys } from "./schema-keys.ts";
import { type Clustering, subjectOf } from "./subject.ts";
import { Suppressions } from "./suppressions.ts";
import { tasksFor } from "./tasks.ts";

export type EditPath = "unchanged" | "relabel" | "splice" | "broken" | "rebuild";

/** A splice of more nodes than this, and of more than a quarter of the forest, is dearer than a rebuild. */
const LARGE_SPLICE = 5_000;
/** Names are never freed, so a document is read afresh once typing has left this many more than it has nodes. */
const SPARE_NAMES = 50_000;
/** The share of an opening's progress that parsing stands for. */
const PARSING = 0.8;

export const TOO_LARGE = `This file is larger than ${MAX_FILE_SIZE / 1e6} MB, so it is not checked. Split it, or list it under \`ignore\`.`;

const refusingReader: Reader = {
  *parse(_text, tree) {
    tree.faults.push({ rule: "limit", message: TOO_LARGE, from: 0, to: 0 });
    yield 1;
  },
  standIn: () => undefined,
};

/** One reading of a document, with the hierarchy and the checks that are resident on its forest. */
export class Session {
  associations: Associations;
  suppressions: Suppressions;
  /** For a config: the faults of its text as it stands. */
  reviewed: readonly SetupFault[] = [];
  clustersFormed = 0;

  private readonly byKey = new Map<unknown, Resident>();
  private readonly keys: SchemaKeys;
  private readonly tooLarge: boolean;
  private clustering: Clustering = {};
  private updates = 0;

  static *open(text: string, setup: Setup, resolver: Resolver, live: boolean): Job<Session> {
    const reader = text.length > MAX_FILE_SIZE ? refusingReader : formats[setup.format]({ url: setup.url, resolver });
    const session = new Session(yield* scaled(Document.open(text, reader), 0, PARSING), setup, live);
    yield* session.attach(PARSING);
    return session;
  }

  private constructor(
    readonly document: Document,
    private setup: Setup,
    readonly live: boolean,
  ) {
    this.tooLarge = document.text.length > MAX_FILE_SIZE;
    this.keys = new SchemaKeys(document.forest);
    this.associations = new Associations(document, setup, this.keys.members, undefined);
    this.suppressions = new Suppressions(document);
  }

  get residents(): Iterable<Resident> {
    return this.byKey.values();
  }

  /** Whether the text has crossed the size limit, in either direction. */
  get outgrown(): boolean {
    return this.tooLarge !== this.document.text.length > MAX_FILE_SIZE;
  }

  /** Whether a fresh reading would be better: names have piled up, or a failed check deserves another try. */
  get worn(): boolean {
    const { forest } = this.document;
    const piledUp = forest.names.bound > 2 * (forest.size + this.document.source.forest.size) + SPARE_NAMES;
    const retry = this.updates > 0 && [...this.residents].some(({ failure }) => failure);
    return (piledUp || retry) && this.document.faults().length === 0;
  }

  /** Takes the document's change through the hierarchy and the checks, then attaches the checks that are missing. */
  *follow(setup: Setup): Job<EditPath> {
    const { document } = this;
    const change = document.takeChange();
    const spliced = change.added.length + change.removed.length;
    const large = spliced > LARGE_SPLICE && 4 * spliced > document.forest.size;
    this.keys.update(change);
    if (large) this.clustering = {};
    if (large || setup !== this.setup) this.byKey.clear();
    if (spliced + change.relabelled.length > 0) {
      this.updates++;
      const { hierarchy } = this.clustering;
      const before = hierarchy?.clustersFormed ?? 0;
      const update = hierarchy?.update(change) ?? { ...change, clusters: [] };
      this.clustersFormed += (hierarchy?.clustersFormed ?? 0) - before;
      for (const resident of this.residents) resident.update(update);
    }

    const { doctype } = this.associations;
    this.associations = new Associations(
      document,
      setup,
      this.keys.members,
      setup === this.setup ? doctype : undefined,
    );
    this.suppressions = this.suppressions.after(change);
    this.setup = setup;
    const entities = this.associations.doctype?.unparsedEntities;
    if (entities !== doctype?.unparsedEntities && (entities?.size || doctype?.unparsedEntities.size))
      this.byKey.clear();
    yield* this.attach(0);

    if (large) return "rebuild";
    if (document.faults().some(({ rule }) => rule === "syntax")) return "broken";
    return spliced > 0 ? "splice" : change.relabelled.length > 0 ? "relabel" : "unchanged";
  }

  /** A check joins only once it is whole, so a job that is dropped leaves it for the next one. */
  private *attach(progress: number): Job {
    const { setup, document } = this;
    if (setup.isConfig) this.reviewed = setup.review(document.text.toString());
    const tasks = tasksFor(setup, this.associations, this.suppressions);
    for (const key of this.byKey.keys()) if (!tasks.some((task) => task.key === key)) this.byKey.delete(key);
    const share = (1 - progress) / tasks.length;
    for (const [index, task] of tasks.entries()) {
      const resident = this.byKey.get(task.key);
      if (resident) resident.task = task;
      else {
        const job = Resident.attach(task, subjectOf(document, setup.format, this.live, this.clustering));
        this.byKey.set(task.key, yield* scaled(job, progress + index * share, share));
      }
    }
  }
}

/** A job whose progress is reported as the part from `from`, of size `share`, of a larger one. */
function* scaled<Result>(job: Job<Result>, from: number, share: number): Job<Result> {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
    yield step.value === undefined ? undefined : from + share * step.value;
  }
}
