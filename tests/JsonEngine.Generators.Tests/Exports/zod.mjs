// Writes zod.json and zod.jsonl, which are checked in so that the tests need no Node: npm install zod@4 && node zod.mjs
import { writeFileSync } from 'node:fs';
import { z } from 'zod';

const Span = z.object({ name: z.string(), get children() { return z.array(Span).optional(); } }).meta({ id: 'Span' });
const Run = z.looseObject({
  id: z.uuid(),
  at: z.iso.datetime({ offset: true }),
  day: z.iso.date().optional(),
  mood: z.emoji().optional(),
  contact: z.email().nullable(),
  tokens: z.int().nonnegative(),
  score: z.number().min(0).max(1).nullish(),
  level: z.enum(['low', 'high']),
  limits: z.record(z.enum(['input', 'output']), z.number()),
  labels: z.record(z.string(), z.string()),
  point: z.tuple([z.number(), z.number()]).optional(),
  step: z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), text: z.string() }),
    z.object({ type: z.enum(['call', 'retry']), tool: z.string() }),
  ]),
  target: z.union([z.object({ user: z.string() }), z.object({ team: z.string(), size: z.int() })]),
  root: Span.optional(),
});

const first = {
  id: '123e4567-e89b-42d3-a456-426614174000', at: '2026-01-02T03:04:05Z', contact: null, tokens: 5, level: 'low',
  limits: { input: 1, output: 2.5 }, labels: {}, step: { type: 'text', text: 'hi' }, target: { user: 'ann' },
};
const second = {
  ...first, day: '2026-01-02', mood: '😀', contact: 'a@example.com', score: 0.5, labels: { env: 'test' }, point: [1, 2],
  step: { type: 'retry', tool: 'search' }, target: { team: 'core', size: 3 }, root: { name: 'a', children: [{ name: 'b' }] },
};
writeFileSync('zod.json', JSON.stringify(z.toJSONSchema(Run), null, 2) + '\n');
writeFileSync('zod.jsonl', [first, second].map(run => JSON.stringify(Run.parse(run)) + '\n').join(''));
