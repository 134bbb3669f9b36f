import type { SetupFault, Severity } from "../../../checker/check.ts";
import type { Json } from "./json.ts";

/** The faults of one compilation. A place is reported once, however many scopes reach it. */
export class Faults {
  readonly all: SetupFault[] = [];
  /** Set while definitions that nothing refers to are read. Their faults harm no document. */
  unused = false;
  private readonly reported = new Set<Json>();

  error(at: Json, message: string, part: "head" | "value" = "value"): void {
    this.add(at, part, this.unused ? "warning" : "error", message);
  }

  warn(at: Json, message: string, fetch?: string): void {
    this.add(at, "value", "warning", message, fetch);
  }

  private add(at: Json, part: "head" | "value", severity: Severity, message: string, fetch?: string): void {
    if (this.reported.has(at)) return;
    this.reported.add(at);
    this.all.push({ place: at.place(part), severity, message, ...(fetch && { fetch }) });
  }
}
