#!/usr/bin/env bash
# Runs a command beside a single-node Slurm, and cancels the first search job that it submits.
#
# Call it inside new mount, network, host-name and process namespaces. The machine's own Slurm
# configuration is then hidden, only loopback exists, and every daemon ends with this script.
set -euo pipefail
[ $$ = 1 ] || { echo "refusing to start Slurm outside a process namespace of its own" >&2; exit 1; }

mount -t tmpfs -o mode=755 none /etc/slurm
state=/etc/slurm/state
mkdir -p $state/{controller,node}
hostname localhost
ip link set lo up
ip addr add 127.0.0.2/8 dev lo # name resolution wants an address other than 127.0.0.1
unset "${!SLURM_@}"

cat >/etc/slurm/slurm.conf <<END
ClusterName=private
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
AccountingStorageType=accounting_storage/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
MinJobAge=3600
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=32000
PartitionName=all Nodes=localhost Default=YES MaxTime=INFINITE State=UP
END

mungekey --create --keyfile $state/munge.key
munged --force --key-file $state/munge.key --socket $state/munge.socket \
    --pid-file $state/munge.pid --log-file $state/munge.log --seed-file $state/munge.seed
slurmctld
slurmd -N localhost
for _ in $(seq 100); do
    [ "$(sinfo --noheader --format %T)" = idle ] && break
    sleep 0.2
done

(
    until job=$(squeue --noheader --format '%i %k' | grep -m1 rule_search); do sleep 0.2; done
    scancel "${job%% *}"
) &
timeout 600 "$@"
squeue --noheader --states all --format '%T %k' >slurm-jobs.txt
