using Lazaret.Formats.Results.Runs;

namespace Lazaret.Cli.Tests.Runs;

public sealed class ShardTests : RunFolder
{
    [Theory]
    [InlineData(3, "csv")]
    [InlineData(5, "parquet")]
    public void Merged_shards_equal_a_single_run_byte_for_byte(int shards, string format)
    {
        string[] options = ["--set", $"output={{ infections = true, visits = true, format = '{format}' }}", "--rollouts", "2"];
        Run("single", options).Succeeds();
        for (int number = shards; number > 0; number--)
        {
            Run($"parts/{shards - number}", ["--shard", $"{number}/{shards}", .. options]).Succeeds();
        }

        File.Delete(Scenario);
        Merge("parts").Succeeds();

        AssertSameResults("single", "merged");
    }

    [Fact]
    public void Merge_names_the_shard_that_is_missing_repeated_foreign_or_damaged()
    {
        Run("one", "--shard", "1/3").Succeeds();
        Run("two", "--shard", "2/3").Succeeds();
        Run("again", "--shard", "2/3").Succeeds();
        Run("seed", "--shard", "3/3", "--seed", "5").Succeeds();
        Run("rate", "--shard", "3/3", "--set", "measures.1.by.work=0.3").Succeeds();
        Run("half", "--shard", "2/2").Succeeds();
        Run("whole").Succeeds();

        Merge("one", "two").Refuses("Shard 3/3 is missing");
        Merge("two").Refuses("Shards 1/3, 3/3 are missing");
        Merge("one", "two", "again").Refuses(Temp["again"], Temp["two"], "2/3 is a duplicate");
        Merge("one", "two", "seed").Refuses(Temp["seed"], Temp["one"], "seed is 5, not 1");
        Merge("one", "two", "rate").Refuses(Temp["rate"], "measures[1].by.work is 0.3, not 0.2");
        Merge("one", "half").Refuses(Temp["half"], "same N");
        Merge("one", "whole").Refuses(Temp["whole"], "not a shard");
        Merge("one", "nowhere").Refuses(Temp["nowhere"], "no such folder");
        File.WriteAllBytes(Temp[$"two/{Journal.FileName}"], File.ReadAllBytes(Temp[$"two/{Journal.FileName}"])[..^1]);
        Merge("one", "two").Refuses(Temp["two"], "only 2 of its 3 rollouts");
        Assert.False(Path.Exists(Temp["merged"]));
    }

    [Fact]
    public void Shards_must_share_their_data_but_not_their_comments()
    {
        File.WriteAllText(Scenario, $"draws = 'draws.csv'\n{Small}");
        Temp.Write("draws.csv", "seeds.exposed\n5\n6\n");
        Run("one", "--shard", "1/2").Succeeds();
        File.AppendAllText(Scenario, "# a remark\n");
        Run("two", "--shard", "2/2").Succeeds();
        Temp.Write("draws.csv", "seeds.exposed\n5\n7\n");
        Run("changed", "--shard", "2/2").Succeeds();

        Merge("one", "changed").Refuses(Temp["changed"], "draws.csv differs");
        Merge("one", "two").Succeeds();
    }

    [Fact]
    public void The_shards_inside_an_unfinished_Slurm_run_can_be_merged_into_it()
    {
        const string Shards = "merged/.unfinished/checkpoints/slurm";
        Run($"{Shards}/shard-1", "--shard", "1/1").Succeeds();
        Run("single").Succeeds();

        Tool.Run("merge", Temp[Shards], "--out", Temp["merged"], "--overwrite", "--no-report").Succeeds();

        AssertSameResults("single", "merged");
    }

    private ToolResult Merge(params string[] folders) =>
        Tool.Run(["merge", .. folders.Select(folder => Temp[folder]), "--out", Temp["merged"], "--no-report"]);
}
