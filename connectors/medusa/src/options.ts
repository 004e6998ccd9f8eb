import { z } from "@medusajs/framework/zod"

const url = z.url({ protocol: /^https?$/ }).transform((text) => text.replace(/\/+$/, ""))

const schema = z.strictObject({
  /** Where Rondo is. */
  url,
  /** The id and the secret of an admin integration in Rondo. */
  clientId: z.string().min(1),
  clientSecret: z.string().min(1),
  /** Where Rondo reaches this Medusa. */
  medusaUrl: url,
  /** What a line's metadata.frequency may be. */
  frequencies: z.array(z.string().min(1)).min(1).default(["weekly", "2 weeks", "monthly", "two-month", "three-month"]),
  /** Whether a renewal's payment is captured at once. */
  capture: z.boolean().default(true),
  /** The storefront's page for saved cards, which Rondo's emails and portal link to. */
  paymentUpdateUrl: url.optional(),
  /** Medusa adds this to every module's options. */
  database: z.unknown().optional(),
})

export type Options = z.output<typeof schema>

/** The error names each bad option, and never its value. */
export function readOptions(given: unknown): Options {
  const read = schema.safeParse(given)
  if (!read.success) {
    const faults = read.error.issues.map((issue) => [...issue.path, issue.message].join(": "))
    throw new Error(`The options of rondo-medusa cannot be used. ${faults.join("; ")}`)
  }
  return read.data
}
