using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Lazaret.Cli.Tests.Slurm;

/// <summary>
/// A throw-away Slurm cluster on 127.0.0.1, with its own configuration. It starts when a test first asks for it.
/// </summary>
public sealed class OneNodeCluster : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<Process> daemons = [];

    /// <summary>The environment in which Slurm's commands reach this cluster and no other.</summary>
    public Dictionary<string, string> Environment => field ??= Start();

    private string Configuration => folder["slurm.conf"];

    /// <summary>Runs one of Slurm's commands and returns what it prints.</summary>
    public string Call(string program, params string[] arguments) => Launch(program, arguments).Finish().Output.Trim();

    public void Dispose()
    {
        if (daemons.Count > 0)
        {
            // Tasks outlive the daemons, so those that a failed test left must end first.
            Call("scancel", "--partition=all", "--signal=KILL", "--full");
            SpinWait.SpinUntil(
                () => Call("squeue", "--noheader", "--states=running,completing").Length == 0, TimeSpan.FromSeconds(20));
        }

        foreach (Process daemon in daemons)
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        folder.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private Dictionary<string, string> Start()
    {
        string[] programs = [Needs.Program("slurmctld"), Needs.Program("slurmd"), Needs.Program("sbatch")];
        string host = Dns.GetHostName();

        // The daemons listen at the address of the host's name. They trust every caller, so it must be a loopback address.
        string[][] entries = [.. File.ReadLines("/etc/hosts")
            .Select(line => line.Split('#')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Contains(host))];
        Needs.That(entries.Length > 0 && entries.All(words => words[0] is "127.0.0.1" or "::1"),
            $"/etc/hosts does not give {host} the address 127.0.0.1");
        Directory.CreateDirectory(folder["state"]);
        Directory.CreateDirectory(folder["spool"]);
        folder.Write("cgroup.conf", "CgroupPlugin=cgroup/v1\n");
        folder.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost={host.Split('.')[0]}(127.0.0.1)
            SlurmctldPort={FreePort()}
            SlurmdPort={FreePort()}
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            AuthType=auth/none
            CredType=cred/none
            SlurmUser={System.Environment.UserName}
            SlurmdUser={System.Environment.UserName}
            StateSaveLocation={folder["state"]}
            SlurmdSpoolDir={folder["spool"]}
            SlurmctldPidFile={folder["slurmctld.pid"]}
            SlurmdPidFile={folder["slurmd.pid"]}
            SlurmctldLogFile={folder["slurmctld.log"]}
            SlurmdLogFile={folder["slurmd.log"]}
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            JobAcctGatherType=jobacct_gather/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            NodeName=node NodeHostname={host.Split('.')[0]} NodeAddr=127.0.0.1 CPUs=3
            PartitionName=all Nodes=node Default=YES State=UP
            PartitionName=closed Nodes=node State=DOWN

            """);
        foreach (Process daemon in new[] { Launch(programs[0], ["-D"]), Launch(programs[1], ["-D", "-N", "node"]) })
        {
            daemons.Add(daemon);
            daemon.BeginOutputReadLine();
            daemon.BeginErrorReadLine();
        }

        for (long end = System.Environment.TickCount64 + 60_000;
            Call("sinfo", "--noheader", "--partition=all", "--format=%t") != "idle"; Thread.Sleep(100))
        {
            Assert.True(
                System.Environment.TickCount64 < end && !daemons.Any(daemon => daemon.HasExited),
                string.Concat(Directory.GetFiles(folder.Path, "*.log").Select(File.ReadAllText)));
        }

        return new() { ["SLURM_CONF"] = Configuration };
    }

    private Process Launch(string program, string[] arguments) => Process.Start(new ProcessStartInfo(program, arguments)
    {
        Environment = { ["SLURM_CONF"] = Configuration },
        WorkingDirectory = folder.Path,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;
}
