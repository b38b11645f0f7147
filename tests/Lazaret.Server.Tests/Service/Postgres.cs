using System.Diagnostics;

[assembly: AssemblyFixture(typeof(Lazaret.Server.Tests.Service.Postgres.Shared))]

namespace Lazaret.Server.Tests.Service;

/// <summary>A throw-away PostgreSQL server, which listens only on a socket in its own temporary folder.</summary>
internal sealed class Postgres : IDisposable
{
    // PostgreSQL refuses to run as root.
    private const string Unprivileged = "nobody";

    private readonly string programs = FindPrograms();
    private readonly TempFolder folder = new();
    private int databases;

    public Postgres()
    {
        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", Unprivileged, folder.Path);
        }

        RunAsOwner("initdb", "--pgdata=data", "--username=lazaret", "--auth=trust", "-EUTF8", "--no-locale", "--no-sync");
        Start();
    }

    public void Start() => RunAsOwner(
        "pg_ctl", "start", "--pgdata=data", "--wait", "--timeout=180", "--log=log",
        $"--options=-c listen_addresses= -c fsync=off -c unix_socket_directories={folder.Path}");

    /// <summary>Ends the server as a crash would.</summary>
    public void Stop() => RunAsOwner("pg_ctl", "stop", "--pgdata=data", "--wait", "--mode=immediate");

    /// <summary>The URL of an empty database.</summary>
    public string NewDatabase()
    {
        string name = $"test{Interlocked.Increment(ref databases)}";
        Run(Path.Combine(programs, "createdb"), $"--host={folder.Path}", "--username=lazaret", name);
        return $"postgresql://lazaret@/{name}?host={folder.Path}";
    }

    /// <summary>A database's dump, and the server's log.</summary>
    public string Dump(string url) => Run(Path.Combine(programs, "pg_dump"), url) + File.ReadAllText(folder["log"]);

    public void Dispose()
    {
        if (File.Exists(folder["data/postmaster.pid"]))
        {
            Stop();
        }

        folder.Dispose();
    }

    // Debian keeps the server's programs off the PATH.
    private static string FindPrograms()
    {
        const string Versions = "/usr/lib/postgresql";
        string? debian = Directory.Exists(Versions)
            ? Directory.GetFiles(Versions, "initdb", SearchOption.AllDirectories).Max()
            : null;
        return Path.GetDirectoryName(debian ?? Needs.Program("initdb"))!;
    }

    private void RunAsOwner(string program, params string[] arguments)
    {
        string[] user = Environment.IsPrivilegedProcess ? ["setpriv", $"--reuid={Unprivileged}"] : [];
        Run([.. user, Path.Combine(programs, program), .. arguments]);
    }

    private string Run(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return Cli.Tests.Tool.Finish(Process.Start(start)!).Succeeds().Output;
    }

    /// <summary>The server of all tests that do not stop it. It starts when the first needs it.</summary>
    internal sealed class Shared : IDisposable
    {
        private static readonly Lazy<Postgres> Running = new(() => new Postgres());

        public static Postgres Server => Running.Value;

        public void Dispose() => (Running.IsValueCreated ? Server : null)?.Dispose();
    }
}
