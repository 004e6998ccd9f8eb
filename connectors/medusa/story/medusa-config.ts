import { defineConfig } from "@medusajs/framework/utils"

const { env } = process

module.exports = defineConfig({
  projectConfig: {
    databaseUrl: env.DATABASE_URL,
    databaseDriverOptions: { connection: { ssl: false } },
    http: { storeCors: "", adminCors: "", authCors: "", jwtSecret: env.SECRET, cookieSecret: env.SECRET },
  },
  admin: { disable: true },
  modules: [{ resolve: "@medusajs/medusa/payment", options: { providers: [{ resolve: "./src/modules/cards", id: "bank", options: { url: env.BANK_URL } }] } }],
  plugins: [
    {
      resolve: "rondo-medusa",
      options: { url: env.RONDO_URL, clientId: env.RONDO_CLIENT_ID, clientSecret: env.RONDO_CLIENT_SECRET, medusaUrl: env.MEDUSA_URL },
    },
  ],
})
