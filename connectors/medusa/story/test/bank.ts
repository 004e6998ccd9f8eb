import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { json } from "node:stream/consumers"

export interface Intent {
  id: string
  status: "authorized" | "captured" | "canceled" | "error"
  payment_method: string
  cents: number
  refunded: number
  last_payment_error?: object
}

interface Request {
  id: string
  cents: number
  holder: string
  payment_method: string
  setup_future_usage?: string
  off_session?: boolean
}

/** Bank keeps its own count of the money, and outlives both sides. */
export class Bank {
  url = ""
  readonly intents: Intent[] = []
  declines = false
  refundsFail = false
  private readonly saved = new Map<string, string[]>()
  private readonly interruptions = new Map<string, () => Promise<void>>()
  private readonly server = createServer(async (req, res) => {
    const operation = req.url?.slice(1) ?? ""
    const result = this.act(operation, (await json(req)) as Request)
    const interruption = this.interruptions.get(operation)
    this.interruptions.delete(operation)
    await interruption?.()
    res.writeHead(result ? 200 : 404).end(JSON.stringify(result))
  })

  async start(): Promise<void> {
    await once(this.server.listen(0, "127.0.0.1"), "listening")
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`
  }

  stop(): void {
    this.server.close().closeAllConnections()
  }

  /** Does something when the next call of an operation has been acted on, and not yet answered. */
  during(operation: string, interruption: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => this.interruptions.set(operation, () => interruption().then(resolve, reject)))
  }

  private act(operation: string, request: Request): object | undefined {
    if (operation === "methods") {
      return this.saved.get(request.holder) ?? []
    }
    if (operation === "refund" && this.refundsFail) {
      return undefined
    }
    if (operation === "hold") {
      return this.hold(request)
    }
    const intent = this.intents.find(({ id }) => id === request.id)
    if (intent?.status === "authorized" && (operation === "capture" || operation === "cancel")) {
      intent.status = operation === "capture" ? "captured" : "canceled"
    } else if (intent && operation === "refund") {
      intent.refunded += request.cents
    }
    return intent
  }

  private hold({ holder, payment_method, cents, setup_future_usage, off_session }: Request): Intent {
    const intent: Intent = { id: `pi_${this.intents.length}`, status: "authorized", payment_method, cents, refunded: 0 }
    if (this.declines || (off_session && !this.saved.get(holder)?.includes(payment_method))) {
      intent.status = "error"
      intent.last_payment_error = { code: "card_declined", decline_code: "insufficient_funds", message: "Your card has insufficient funds." }
    } else if (setup_future_usage) {
      this.saved.set(holder, [payment_method, ...(this.saved.get(holder) ?? [])])
    }
    this.intents.push(intent)
    return intent
  }
}
