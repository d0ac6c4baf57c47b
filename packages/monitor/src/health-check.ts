export interface HealthSubject {
  activeReleaseId: string | null;
  /** What is known to be wrong without asking. */
  problems: string[];
  /** The processes that take its requests. A probe resolves with what is wrong, and at once when the signal aborts. */
  serving: { name: string; probe: (signal: AbortSignal) => Promise<string | undefined> }[];
}

export interface HealthReport {
  ok: boolean;
  activeReleaseId: string | null;
  problems: string[];
  /** Null with no release to check. */
  lastCheckedAt: string | null;
  /** Checks of this release that have failed in a row. */
  consecutiveFails: number;
}

/** Says whether the active release is well, by asking it. */
export class HealthCheck {
  readonly #look: () => HealthSubject;
  readonly #timeoutMs: number;
  #last: HealthReport | undefined;
  #underWay: Promise<HealthReport> | undefined;

  constructor(look: () => HealthSubject, { timeoutMs = 5000 }: { timeoutMs?: number } = {}) {
    this.#look = look;
    this.#timeoutMs = timeoutMs;
  }

  /** Callers share the check that is under way, so that many of them are no burden on a sick app. */
  check(): Promise<HealthReport> {
    return (this.#underWay ??= this.#check().finally(() => (this.#underWay = undefined)));
  }

  async #check(): Promise<HealthReport> {
    const subject = this.#look();
    const problems = [...(await this.#probe(subject)), ...subject.problems];
    const { activeReleaseId } = subject;
    // The release that was asked may have been stopped meanwhile, which says nothing of the one that serves.
    if (problems.length > 0 && this.#look().activeReleaseId !== activeReleaseId) return this.#check();
    const ok = problems.length === 0;
    const earlierFails = this.#last?.activeReleaseId === activeReleaseId ? this.#last.consecutiveFails : 0;
    const lastCheckedAt = activeReleaseId === null ? null : new Date().toISOString();
    return (this.#last = { ok, activeReleaseId, problems, lastCheckedAt, consecutiveFails: ok ? 0 : earlierFails + 1 });
  }

  async #probe({ activeReleaseId, serving }: HealthSubject): Promise<string[]> {
    if (activeReleaseId === null) return ['No release is active.'];
    if (serving.length === 0) return [`No process of ${activeReleaseId} is ready for requests.`];
    const results = serving.map(async ({ name, probe }) => {
      const problem = await probe(AbortSignal.timeout(this.#timeoutMs)).catch((error: Error) => error.message);
      return problem === undefined ? [] : [`${name} fails its check: ${problem}`];
    });
    return (await Promise.all(results)).flat();
  }
}
