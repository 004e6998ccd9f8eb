import assert from "node:assert/strict"
import { once } from "node:events"
import { createServer } from "node:http"
import type { AddressInfo } from "node:net"
import { test } from "node:test"

import { Webhook } from "standardwebhooks"

import { Client } from "../src/rondo/client"
import { isSigned } from "../src/rondo/signature"

test("a call counts only with the secret's signature of its key, its body and a recent time", () => {
  const secret = `whsec_${Buffer.from("a secret of the gateway").toString("base64")}`
  const signedAt = (time: Date) => ({
    "webhook-id": "key",
    "webhook-timestamp": String(Math.floor(time.getTime() / 1000)),
    "webhook-signature": new Webhook(secret).sign("key", time, "{}"),
  })
  const headers = signedAt(new Date())
  assert.equal(isSigned(secret, "{}", headers), true)
  assert.equal(isSigned(secret, "{ }", headers), false)
  assert.equal(isSigned(secret, "{}", { ...headers, "webhook-id": "another" }), false)
  assert.equal(isSigned("whsec_b3RoZXI=", "{}", headers), false)
  assert.equal(isSigned(secret, "{}", signedAt(new Date(Date.now() - 600_000))), false)
  assert.equal(isSigned(secret, "{}", {}), false)
})

test("the client signs in again when its token has lapsed, and passes on Rondo's reason", async (t) => {
  let tokens = 0
  const server = createServer((req, res) => {
    if (req.url === "/oauth/token") {
      res.end(JSON.stringify({ access_token: `token-${++tokens}` }))
    } else if (req.headers.authorization !== "Bearer token-2") {
      res.writeHead(401).end()
    } else if (req.method === "GET") {
      res.end(JSON.stringify({ data: [{ type: "customers", id: new URL(req.url ?? "", "http://rondo").searchParams.get("filter[q][email_eq]") }] }))
    } else {
      res.writeHead(422).end(JSON.stringify({ errors: [{ detail: "email - is taken" }] }))
    }
  })
  t.after(() => server.close())
  await once(server.listen(0, "127.0.0.1"), "listening")
  const client = new Client({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, clientId: "id", clientSecret: "secret" })
  assert.equal((await client.find("customers", { email: "a+b&c@example.com" }))?.id, "a+b&c@example.com")
  await assert.rejects(client.create("customers", {}), { status: 422, message: "Rondo answered 422: email - is taken" })
  assert.equal(tokens, 2)
})
