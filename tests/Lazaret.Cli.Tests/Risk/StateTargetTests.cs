using System.Diagnostics;
using Lazaret.Formats.Results;

namespace Lazaret.Cli.Tests.Risk;

public sealed class StateTargetTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_state_that_cannot_be_written_stops_the_run_before_anything_is_read()
    {
        string belowFile = Path.Combine(folder.Write("plain.txt", ""), "day.state");

        Tool.Run(Arguments(folder.Write("contacts.csv", "not,a,contact,file\n"), belowFile))
            .Refuses("--save-state", "the state was not saved");
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void Saving_removes_what_a_killed_run_left_and_nothing_else()
    {
        folder.Write("states/.day.state.partial", "names");
        folder.Write("states/.abcdefgh.ijk.partial", "Lazaret risk state\nnames");
        folder.Write("states/.abcdefgh.xyz.partial", "something else");

        Tool.Run(Arguments(folder.Write("contacts.csv", "start,end,a,b\n0,60,a,b\n"), folder["states/day.state"])).Succeeds();
        Assert.Equal(
            [".abcdefgh.xyz.partial", "day.state"],
            Directory.GetFiles(folder["states"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_kill_leaves_no_file_beside_the_state()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has files without a name");
        using (var unfinished = new AtomicFile(folder["states/other"]))
        {
            unfinished.Stream.Write("names"u8);
            unfinished.Flush();
            Assert.Empty(Directory.GetFiles(folder["states"]));
        }

        // The state is opened before the work, which is made to last.
        string[] arguments = Arguments(folder.Write("contacts.csv", "start,end,a,b\n0,900000,a,b\n"), folder["new/day.state"]);
        using Process run = Tool.Start(folder.Path, [.. arguments, "--set", "risk.sampling.sweeps=1000000"]);
        while (!Directory.Exists(folder["new"]) && !run.WaitForExit(20))
        {
        }

        Assert.False(run.WaitForExit(200));
        run.Kill();
        run.WaitForExit();
        Assert.Empty(Directory.GetFiles(folder["new"]));
    }

    private string[] Arguments(string contacts, string state) =>
    [
        "risk", "--contacts", contacts, "--observations", folder.Write("seen.csv", "person,time,kind,result\n"),
        "--out", folder["out"], "--no-report", "--save-state", state,
    ];
}
