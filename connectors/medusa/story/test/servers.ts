import { type ChildProcess, execFileSync, spawn, type SpawnOptions } from "node:child_process"
import { randomUUID } from "node:crypto"
import { once } from "node:events"
import { appendFileSync, chmodSync, chownSync, copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { type AddressInfo, createServer } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"

import { Client } from "pg"

/** Waits until a check passes, and throws its last failure if that takes too long. */
export async function eventually<T>(check: () => Promise<T>, seconds = 120): Promise<T> {
  for (const end = Date.now() + seconds * 1000; ; await setTimeout(250)) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > end) {
        throw error
      }
    }
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const { port } = server.address() as AddressInfo
  await once(server.close(), "close")
  return port
}

/** Program is a server that can be killed and started again. */
export class Program {
  private child?: ChildProcess

  constructor(
    private readonly log: string,
    private readonly command: string[],
    private readonly options: SpawnOptions,
    private readonly ready: () => Promise<unknown>,
  ) {}

  async start(): Promise<void> {
    const [program = "", ...args] = this.command
    this.child = spawn(program, args, this.options)
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on("data", (text: Buffer) => appendFileSync(this.log, text))
    }
    await eventually(this.ready)
  }

  async kill(signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    if (this.child?.exitCode === null && this.child.kill(signal)) {
      await once(this.child, "exit")
    }
    this.child = undefined
  }
}

export const admin = { email: "admin@example.com", password: randomUUID(), clientId: "medusa", clientSecret: randomUUID() }

/** Servers are PostgreSQL, Rondo and Medusa, on loopback, with their data and logs in one folder. */
export class Servers {
  readonly folder = mkdtempSync(join(tmpdir(), "rondo-medusa-"))
  rondoUrl = ""
  medusaUrl = ""
  private databaseUrl = ""
  private postgres?: Program
  rondo!: Program
  medusa!: Program

  async start(bankUrl: string): Promise<void> {
    this.rondoUrl = `http://127.0.0.1:${await freePort()}`
    this.medusaUrl = `http://127.0.0.1:${await freePort()}`
    await this.startPostgres()
    await this.startRondo()
    await this.startMedusa(bankUrl)
  }

  async stop(keepLogs: boolean): Promise<void> {
    await Promise.all([this.medusa?.kill(), this.rondo?.kill()])
    await this.postgres?.kill("SIGQUIT")
    rmSync(keepLogs ? join(this.folder, "postgres") : this.folder, { recursive: true, force: true })
  }

  async database(): Promise<Client> {
    const client = new Client(this.databaseUrl)
    await client.connect()
    return client
  }

  /** Runs one of Rondo's commands on its store. */
  command(name: string): string {
    return execFileSync(process.env.RONDO_BINARY ?? "rondo", [name], { cwd: this.folder, env: this.rondoEnv, encoding: "utf8" })
  }

  private readonly rondoEnv = {
    RONDO_CLIENT_ID: admin.clientId,
    RONDO_CLIENT_SECRET: admin.clientSecret,
    ...(process.env.RONDO_TEST_MONGO_URL && {
      RONDO_MONGO_URL: `${process.env.RONDO_TEST_MONGO_URL}/rondo_story_${Date.now()}`,
      RONDO_REDIS_URL: process.env.RONDO_TEST_REDIS_URL,
    }),
  }

  private async startPostgres(): Promise<void> {
    const [data, port] = [join(this.folder, "postgres"), await freePort()]
    const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined // PostgreSQL does not run as root.
    mkdirSync(data)
    if (user) {
      chmodSync(this.folder, 0o711)
      chownSync(data, user.uid, user.gid)
    }
    execFileSync("initdb", ["-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync"], { ...user, cwd: data })
    this.databaseUrl = `postgres://postgres@127.0.0.1:${port}/postgres`
    const command = ["postgres", "-D", data, "-p", String(port), "-h", "127.0.0.1", "-k", "", "-F"]
    this.postgres = new Program(join(this.folder, "postgres.log"), command, { ...user, cwd: data }, async () => (await this.database()).end())
    await this.postgres.start()
  }

  private async startRondo(): Promise<void> {
    const command = [process.env.RONDO_BINARY ?? "rondo", "serve", "--test-mode", "--listen", new URL(this.rondoUrl).host]
    this.rondo = new Program(join(this.folder, "rondo.log"), command, { cwd: this.folder, env: this.rondoEnv }, () => fetch(`${this.rondoUrl}/readyz`))
    await this.rondo.start()
  }

  private async startMedusa(bankUrl: string): Promise<void> {
    const cwd = join(__dirname, "..")
    mkdirSync(join(this.folder, "medusa"))
    writeFileSync(join(this.folder, "medusa", "config.json"), JSON.stringify({ telemetry: { enabled: false } }))
    copyFileSync(join(cwd, "..", "package.json"), join(cwd, "package.json"))
    const env = {
      PATH: process.env.PATH,
      NODE_ENV: "production",
      MEDUSA_DISABLE_TELEMETRY: "true",
      XDG_CONFIG_HOME: this.folder,
      SECRET: randomUUID(),
      DATABASE_URL: this.databaseUrl,
      BANK_URL: bankUrl,
      MEDUSA_URL: this.medusaUrl,
      RONDO_URL: this.rondoUrl,
      RONDO_CLIENT_ID: admin.clientId,
      RONDO_CLIENT_SECRET: admin.clientSecret,
    }
    const cli = require.resolve("@medusajs/cli/cli.js")
    for (const args of [["db:migrate"], ["user", "-e", admin.email, "-p", admin.password]]) {
      appendFileSync(join(this.folder, "medusa.log"), execFileSync(process.execPath, [cli, ...args], { cwd, env, encoding: "utf8" }))
    }
    const command = [process.execPath, cli, "start", "--host", "127.0.0.1", "--port", new URL(this.medusaUrl).port]
    this.medusa = new Program(join(this.folder, "medusa.log"), command, { cwd, env }, () => fetch(`${this.medusaUrl}/health`))
    await this.medusa.start()
  }
}
