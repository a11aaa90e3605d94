import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, vi } from "vitest";
import { needs } from "./needs.js";
import { findProgram } from "./programs.js";

export const ARRAY_LIMIT = 3;
export const JOB_LIMIT = 90;

const configuration = (folder) => `
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=${folder}/munge.socket,cred_expire=5
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
MaxArraySize=${ARRAY_LIMIT}
MaxJobCount=${JOB_LIMIT}
KillWait=2
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=${ARRAY_LIMIT} RealMemory=4000
PartitionName=main Nodes=localhost Default=YES
PartitionName=quakes Nodes=localhost
`;

// Slurm looks up no address unless an interface has one besides 127.0.0.1. The first process of the namespace
// ends when its input closes, and takes all the others with it.
const START = `
set -e
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo
munged --force --key-file=munge.key --socket="$PWD/munge.socket" --pid-file=munge.pid --log-file=munge.log --seed-file=munge.seed
slurmctld -D >slurmctld.log 2>&1 </dev/null &
slurmd -D -N localhost >slurmd.log 2>&1 </dev/null &
echo started
read -r line
`;

/**
 * A real Slurm of one node for a file's tests, on a loopback of its own that nothing else can reach. `env` finds
 * its commands, and `run` runs one.
 */
export function useSlurm() {
  const cluster = {
    lacks: needs.ci() ?? needs.slurm(),
    run: (command, ...words) => spawnSync(command, words, { env: cluster.env, encoding: "utf8" }).stdout,
  };
  if (cluster.lacks) return cluster;
  let folder, holder, ended;

  beforeAll(async () => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "quaketree-slurm-")));
    for (const name of ["bin", "state", "spool"]) mkdirSync(join(folder, name));
    writeFileSync(join(folder, "munge.key"), randomBytes(128), { mode: 0o600 });
    writeFileSync(join(folder, "slurm.conf"), configuration(folder));
    const env = { ...process.env, SLURM_CONF: join(folder, "slurm.conf") };
    const namespaces = ["--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"];
    holder = spawn("unshare", [...namespaces, "sh", "-c", START], {
      cwd: folder,
      env,
      stdio: ["pipe", "pipe", "inherit"],
    });
    ended = once(holder, "exit");
    await Promise.race([
      once(holder.stdout, "data"),
      ended.then(() => Promise.reject(new Error("Slurm did not start."))),
    ]);
    for (const name of ["sbatch", "scancel", "scontrol", "sinfo", "squeue"]) {
      const script = `#!/bin/sh\nexec nsenter --target ${holder.pid} --net --uts ${findProgram(name)} "$@"\n`;
      writeFileSync(join(folder, "bin", name), script, { mode: 0o755 });
    }
    cluster.env = { ...env, PATH: join(folder, "bin") + delimiter + env.PATH };
    const isIdle = () => {
      if (cluster.run("sinfo", "--noheader", "--format=%T").trim() === "idle") return;
      throw new Error(
        ["slurmctld.log", "slurmd.log"].map((name) => readFileSync(join(folder, name))).join("\n"),
      );
    };
    await vi.waitFor(isIdle, { timeout: 60_000, interval: 300 });
  });
  afterAll(async () => {
    holder?.stdin.end();
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  return cluster;
}
