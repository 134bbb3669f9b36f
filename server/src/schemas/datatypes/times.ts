import type { BaseType } from "./datatype.ts";
import { withoutTrailingZeros } from "./numbers.ts";

/** A count of seconds, exactly: `units` divided by ten to the power of `scale`, with `scale` as low as it can be. */
interface Seconds {
  readonly units: bigint;
  readonly scale: number;
}

/** A point in time: in UTC if `zoned`, and otherwise in a zone that is not known. */
interface Moment extends Seconds {
  readonly zoned: boolean;
}

interface Duration extends Seconds {
  readonly months: bigint;
}

const DAY = 86_400n;
const WIDEST_ZONE = 14n * 3600n;

function seconds(whole: bigint, digits = ""): Seconds {
  const fraction = withoutTrailingZeros(digits);
  return { units: whole * 10n ** BigInt(fraction.length) + BigInt(fraction), scale: fraction.length };
}

/** The sign of `a + shift - b`, with `shift` in whole seconds. */
function compareSeconds(a: Seconds, b: Seconds, shift = 0n): number {
  const [aUnit, bUnit] = [10n ** BigInt(a.scale), 10n ** BigInt(b.scale)];
  return Math.sign(Number((a.units + shift * aUnit) * bUnit - b.units * aUnit));
}

function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b < 0n ? 1n : 0n);
}

/** The number of the day on which a month starts. Months are counted from January of the year 1 BCE. */
function firstDay(months: bigint): bigint {
  // Years start in March here, so that a leap day is a year's last.
  const year = floorDivide(months - 2n, 12n);
  const month = months - 2n - 12n * year;
  const leapDays = floorDivide(year, 4n) - floorDivide(year, 100n) + floorDivide(year, 400n);
  return 365n * year + leapDays + (153n * month + 2n) / 5n;
}

function momentOf(fields: Partial<Record<string, string>>): Moment | undefined {
  const year = BigInt(fields.year ?? 2000);
  const [month, day] = [BigInt(fields.month ?? 1), BigInt(fields.day ?? 1)];
  const months = 12n * (year < 0n ? year + 1n : year) + month - 1n;
  if (year === 0n || day > firstDay(months + 1n) - firstDay(months)) return undefined;

  let time = 3600 * Number(fields.hour ?? 0) + 60 * Number(fields.minute ?? 0) + Number(fields.second ?? 0);
  if (fields.hour === "24" && (time > DAY || /[1-9]/.test(fields.fraction ?? ""))) return undefined;
  if (fields.hour === "24" && fields.day === undefined) time = 0;
  const { zone } = fields;
  if (zone && zone !== "Z") time -= 3600 * Number(zone.slice(0, 3)) + 60 * Number(zone[0] + zone.slice(4));
  const whole = (firstDay(months) + day - 1n) * DAY + BigInt(time);
  return { ...seconds(whole, fields.fraction), zoned: zone !== undefined };
}

function compareMoments(a: Moment, b: Moment): number {
  if (a.zoned === b.zoned) return compareSeconds(a, b);
  const earliest = compareSeconds(a, b, -WIDEST_ZONE);
  return earliest === compareSeconds(a, b, WIDEST_ZONE) ? earliest : Number.NaN;
}

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{4,}|\d{4}))`;
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DATE = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?<hour>[01]\d|2[0-4]):(?<minute>[0-5]\d):(?<second>[0-5]\d|60)(?:\.(?<fraction>\d+))?`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

function moment(description: string, syntax: string): BaseType<Moment> {
  const form = new RegExp(`^${syntax}${ZONE}$`);
  return {
    description,
    parse(text) {
      const fields = form.exec(text)?.groups;
      return fields && momentOf(fields);
    },
    key: ({ units, scale, zoned }) => `${units} ${scale} ${zoned}`,
    compare: compareMoments,
  };
}

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(?=\.?\d)(\d*)(?:\.(\d*))?S)?)?$/;

/** XSD orders two durations only if they end in the same order when they start in each of these months. */
const TRIAL_MONTHS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

const duration: BaseType<Duration> = {
  description: "a duration (such as `P1DT2H`)",
  parse(text) {
    const match = DURATION.exec(text);
    if (!match) return undefined;
    const sign = match[1] ? -1n : 1n;
    const [years, months, days, hours, minutes, whole] = match.slice(2, 8).map((digits) => BigInt(digits ?? 0));
    const { units, scale } = seconds(days * DAY + hours * 3600n + minutes * 60n + whole, match[8]);
    return { months: sign * (12n * years + months), units: sign * units, scale };
  },
  key: ({ months, units, scale }) => `${months} ${units} ${scale}`,
  compare(a, b) {
    const [first, ...others] = TRIAL_MONTHS.map((start) =>
      compareSeconds(a, b, (firstDay(start + a.months) - firstDay(start + b.months)) * DAY),
    );
    return others.every((other) => other === first) ? first : Number.NaN;
  },
};

/** XSD's types of dates, times and durations, by name. */
export const timeTypes: Record<string, BaseType<unknown>> = {
  duration,
  dateTime: moment("a date and time (`YYYY-MM-DDThh:mm:ss`)", `${YEAR}-${MONTH}-${DATE}T${TIME}`),
  time: moment("a time (`hh:mm:ss`)", TIME),
  date: moment("a date (`YYYY-MM-DD`)", `${YEAR}-${MONTH}-${DATE}`),
  gYearMonth: moment("a year and month (`YYYY-MM`)", `${YEAR}-${MONTH}`),
  gYear: moment("a year (`YYYY`)", YEAR),
  gMonthDay: moment("a month and day (`--MM-DD`)", `--${MONTH}-${DATE}`),
  gDay: moment("a day (`---DD`)", `---${DATE}`),
  gMonth: moment("a month (`--MM`)", `--${MONTH}`),
};
