import { createHmac } from "node:crypto"
import type { IncomingHttpHeaders } from "node:http"

import { Webhook } from "standardwebhooks"

/** Reports whether a call has a Standard Webhooks signature by the secret, from the last five minutes. That covers its key too. */
export function isSigned(secret: string, body: string, headers: IncomingHttpHeaders): boolean {
  try {
    new Webhook(secret).verify(body, headers as Record<string, string>)
    return true
  } catch {
    return false
  }
}

/** Signs a callback to Rondo. */
export function sign(secret: string, body: string): string {
  return createHmac("sha256", secret).update(body).digest("base64")
}
