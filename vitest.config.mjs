import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/corpora/**"], ...timeouts } },
      { test: { name: "corpora", include: ["test/corpora/*.test.ts"], ...timeouts } },
    ],
  },
});
