import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"

// Rondo counts in the minor units of ISO 4217. Medusa's own decimal_digits differ for some currencies.
const decimalsOf: Record<number, string> = {
  0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF",
  3: "BHD IQD JOD KWD LYD OMR TND",
  4: "CLF UYW",
}

function decimals(currency: string): number {
  return Number(Object.entries(decimalsOf).find(([, codes]) => codes.split(" ").includes(currency.toUpperCase()))?.[0] ?? 2)
}

/** Medusa's amounts can have parts of a cent. They are rounded half up, as its payment providers do. */
export function toMinor(amount: BigNumberInput, currency: string): number {
  return MathBN.convert(amount).shiftedBy(decimals(currency)).integerValue().toNumber()
}

export function toMajor(minor: number, currency: string): string {
  return MathBN.convert(minor).shiftedBy(-decimals(currency)).toFixed()
}
