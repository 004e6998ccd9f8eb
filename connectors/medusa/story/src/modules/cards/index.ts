import type * as T from "@medusajs/framework/types"
import { AbstractPaymentProvider, MathBN, ModuleProvider, Modules } from "@medusajs/framework/utils"

type Intent = { id: string; status: T.PaymentSessionStatus }

/** A payment provider for the story's bank. It makes the calls that Medusa's Stripe provider makes, at the same moments. */
class Cards extends AbstractPaymentProvider<{ url: string }> {
  static override identifier = "cards"

  // oxlint-disable-next-line no-useless-constructor -- The base's is protected.
  constructor(container: Record<string, unknown>, options: { url: string }) {
    super(container, options)
  }

  private async ask<Result = Intent>(operation: string, body: object): Promise<Result> {
    const response = await fetch(`${this.config.url}/${operation}`, { method: "POST", body: JSON.stringify(body) })
    if (!response.ok) {
      throw new Error(`the bank answered ${response.status}`)
    }
    return (await response.json()) as Result
  }

  async initiatePayment({ amount, data, context }: T.InitiatePaymentInput): Promise<T.InitiatePaymentOutput> {
    const intent = await this.ask("hold", { ...data, cents: cents(amount), holder: context?.account_holder?.data.id })
    return { id: intent.id, status: intent.status, data: intent }
  }

  async getPaymentStatus({ data }: T.GetPaymentStatusInput): Promise<T.GetPaymentStatusOutput> {
    const intent = await this.ask("read", { id: data?.id })
    return { status: intent.status, data: intent }
  }

  authorizePayment(input: T.AuthorizePaymentInput): Promise<T.AuthorizePaymentOutput> {
    return this.getPaymentStatus(input)
  }

  retrievePayment(input: T.RetrievePaymentInput): Promise<T.RetrievePaymentOutput> {
    return this.getPaymentStatus(input)
  }

  updatePayment(input: T.UpdatePaymentInput): Promise<T.UpdatePaymentOutput> {
    return this.getPaymentStatus(input)
  }

  async capturePayment({ data }: T.CapturePaymentInput): Promise<T.CapturePaymentOutput> {
    return { data: await this.ask("capture", { id: data?.id }) }
  }

  async refundPayment({ data, amount }: T.RefundPaymentInput): Promise<T.RefundPaymentOutput> {
    return { data: await this.ask("refund", { id: data?.id, cents: cents(amount) }) }
  }

  async cancelPayment({ data }: T.CancelPaymentInput): Promise<T.CancelPaymentOutput> {
    return { data: data?.id ? await this.ask("cancel", { id: data.id }) : undefined }
  }

  deletePayment(input: T.DeletePaymentInput): Promise<T.DeletePaymentOutput> {
    return this.cancelPayment(input)
  }

  async createAccountHolder({ context }: T.CreateAccountHolderInput): Promise<T.CreateAccountHolderOutput> {
    return { id: context.customer.id, data: { id: context.customer.id } }
  }

  async listPaymentMethods({ context }: T.ListPaymentMethodsInput): Promise<T.ListPaymentMethodsOutput> {
    const saved = await this.ask<string[]>("methods", { holder: context?.account_holder?.data.id })
    return saved.map((id) => ({ id }))
  }

  async getWebhookActionAndData(): Promise<T.WebhookActionResult> {
    return { action: "not_supported" }
  }
}

function cents(amount: T.BigNumberInput): number {
  return MathBN.convert(amount).shiftedBy(2).integerValue().toNumber()
}

export default ModuleProvider(Modules.PAYMENT, { services: [Cards] })
