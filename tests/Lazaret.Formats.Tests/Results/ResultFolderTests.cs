using System.Text.Json.Nodes;
using Lazaret.Formats.Results;

namespace Lazaret.Formats.Tests.Results;

public sealed class ResultFolderTests : IDisposable
{
    private readonly TempFolder temp = new();

    private string Out => temp["out"];

    private string[] Entries =>
        [.. Directory.GetFileSystemEntries(Out).Select(entry => Path.GetFileName(entry)).Order(StringComparer.Ordinal)];

    public void Dispose() => temp.Dispose();

    [Fact]
    public void The_record_lists_the_files_and_hashes_the_inputs()
    {
        using (var folder = ResultFolder.Create(Out, "test", overwrite: false))
        {
            folder.AddInputs(temp.Write("in.txt", "abc"));
            folder.Timing["set_up_seconds"] = 1.5;
            folder.WriteTable("a.csv", ["x"], [[1]]);
            folder.Commit();
        }

        JsonObject record = RunRecord.Read(Out);
        Assert.Equal(["a.csv", "run.json"], Entries);
        Assert.Equal("1 test a.csv 1.5",
            $"{record["format_version"]} {record["kind"]} {record["files"]![0]} {record["timing"]!["set_up_seconds"]}");
        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", $"{record["inputs"]![0]!["sha256"]}");
    }

    [Fact]
    public void Overwriting_removes_our_old_files_and_no_others()
    {
        Write("old.csv");
        temp.Write("out/notes.csv", "mine");
        temp.Write("out/report.html", "stale");

        Assert.Contains(new Fix("overwrite"), Assert.Throws<InputException>(() => Write("new.csv")).Notice.Fixes);
        Write("new.csv", overwrite: true);

        Assert.Equal(["new.csv", "notes.csv", "run.json"], Entries);
    }

    [Fact]
    public void An_edited_record_cannot_have_files_deleted_outside_its_folder()
    {
        string outside = temp.Write("outside.txt", "mine");
        temp.Write("out/run.json", """{ "format_version": 1, "kind": "run", "files": ["../outside.txt", "..", null] }""");

        Write("a.csv", overwrite: true);

        Assert.True(File.Exists(outside));
    }

    [Fact]
    public void A_users_file_is_replaced_only_on_request_and_an_input_never()
    {
        string mine = temp.Write("out/sites.csv", "mine");

        Assert.Contains("already has a file sites.csv", Assert.Throws<InputException>(() => Write("sites.csv")).Problem);
        Assert.Contains("is an input", Assert.Throws<InputException>(() => Write("sites.csv", overwrite: true, mine)).Problem);
        Assert.Equal(["sites.csv"], Entries);
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public void An_input_among_the_earlier_results_is_not_removed_with_them()
    {
        Write("posterior.csv");
        Directory.CreateSymbolicLink(temp["link"], Out);

        Assert.All([temp["out/posterior.csv"], temp["link/posterior.csv"]], input => Assert.Contains(
            "would remove posterior.csv", Assert.Throws<InputException>(() => Write("a.csv", overwrite: true, input)).Problem));
        Assert.Equal(["posterior.csv", "run.json"], Entries);
    }

    [Fact]
    public void A_users_files_with_the_names_of_a_report_are_safe()
    {
        temp.Write("out/rt.csv", "mine");
        using (var run = ResultFolder.Create(Out, "run", overwrite: false))
        {
            Assert.Contains("already has a file rt.csv", Assert.Throws<InputException>(run.Commit).Problem);
        }

        Write("a.csv");
        Write("b.csv", overwrite: true);

        Assert.Equal(["b.csv", "rt.csv", "run.json"], Entries);
    }

    [Fact]
    public void A_reader_leaves_a_commit_that_is_under_way_to_its_writer()
    {
        using var folder = ResultFolder.Create(Out, "test", overwrite: false);
        string staged = temp.Write("out/.unfinished/ready/run.json.partial", """{ "format_version": 1, "kind": "new" }""");

        Assert.Contains("has not finished", Assert.Throws<InputException>(() => RunRecord.Read(Out)).Problem);
        Assert.True(File.Exists(staged));
    }

    [Fact]
    public void Earlier_results_stay_until_the_commit()
    {
        Write("a.csv");

        using (var folder = ResultFolder.Create(Out, "test", overwrite: true))
        {
            folder.WriteText("a.csv", "never committed");
            Assert.Contains("Another run", Assert.Throws<InputException>(() => Write("b.csv", overwrite: true)).Problem);
        }

        Assert.Equal(["a.csv", "run.json"], Entries);
        Assert.Equal("a.csv", File.ReadAllText(temp["out/a.csv"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_commit_killed_among_its_renames_is_finished_by_the_next_reader(bool hadBegun)
    {
        Write("old.csv");
        temp.Write("out/.unfinished/ready/run.json.partial", """{ "format_version": 1, "kind": "new" }""");
        temp.Write("out/.unfinished/ready/b.csv.partial", "b");
        temp.Write(hadBegun ? "out/a.csv" : "out/.unfinished/ready/a.csv.partial", "a");
        if (hadBegun)
        {
            File.Delete(temp["out/run.json"]);
            File.Delete(temp["out/old.csv"]);
        }

        Assert.Equal("new", $"{RunRecord.Read(Out)["kind"]}");
        Assert.Equal(["a.csv", "b.csv", "run.json"], Entries.Except([ResultFolder.WorkName]));
    }

    [Fact]
    public void Checkpoints_are_kept_for_resume_and_dropped_only_on_request()
    {
        string checkpoint;
        using (var folder = ResultFolder.Create(Out, "test", overwrite: false))
        {
            File.WriteAllText(checkpoint = folder.CheckpointPath("state"), "half");
        }

        Assert.Contains(new Fix("resume"), Assert.Throws<InputException>(() => Write("a.csv")).Notice.Fixes);
        Assert.Contains("has not finished", Assert.Throws<InputException>(() => RunRecord.Read(Out)).Problem);
        ResultFolder.Create(Out, "test", overwrite: false, resume: true).Dispose();
        Assert.True(File.Exists(checkpoint));
        ResultFolder.Create(Out, "test", overwrite: true).Dispose();
        Assert.Empty(Entries);
    }

    [Theory]
    [InlineData("""{ "format_version": 2 }""", "Update Lazaret")]
    [InlineData("""{ "format_version": "one", "kind": "run" }""", "damaged")]
    [InlineData("""{ "format_version": 1, "ki""", "damaged")]
    public void A_newer_or_damaged_record_is_refused(string json, string problem)
    {
        temp.Write("out/run.json", json);

        Assert.Contains(problem, Assert.Throws<InputException>(() => RunRecord.Read(Out)).Problem);
    }

    private void Write(string name, bool overwrite = false, params string[] inputs)
    {
        using var folder = ResultFolder.Create(Out, "test", overwrite);
        folder.AddInputs(inputs);
        folder.WriteText(name, name);
        folder.Commit();
    }
}
