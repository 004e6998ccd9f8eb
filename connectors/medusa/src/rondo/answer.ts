/** A gateway's last word on a call. Anything that is thrown instead has Rondo ask again with the same key. */
export type Answer =
  | { success: true; data: { transaction_token: string; amount_cents?: number; tax_amount_cents?: number; shipping_amount_cents?: number; reference?: string } }
  | { success: false; data: { error: { code: string; message: string; fault?: "merchant" } } }

/** Refusal ends a call that has taken no money. Its message may be shown to the customer, unless the fault is the merchant's. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly fault?: "merchant",
  ) {
    super(message)
  }

  answer(): Answer {
    return { success: false, data: { error: { code: this.code, message: this.message, fault: this.fault } } }
  }
}
