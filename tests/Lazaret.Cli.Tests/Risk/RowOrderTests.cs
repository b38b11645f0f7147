namespace Lazaret.Cli.Tests.Risk;

public sealed class RowOrderTests
{
    [Theory]
    [InlineData("sampling")]
    [InlineData("message-passing")]
    [InlineData("ensemble-kalman")]
    [InlineData("ilm")]
    public void Scores_do_not_depend_on_the_order_of_the_rows(string method)
    {
        using var folder = new TempFolder();
        string Scores(string order, Func<IEnumerable<string>, IEnumerable<string>> arrange)
        {
            string[] Arranged(string table)
            {
                string[] lines = File.ReadAllLines(Path.Combine(Needs.Checkout, "examples", "ward", $"{table}.csv"));
                string text = string.Join('\n', [lines[0], .. arrange(lines[1..])]);
                return [$"--{table}", folder.Write($"{order}-{table}.csv", text)];
            }

            Tool.Run(
            [
                "risk", .. Arranged("contacts"), .. Arranged("observations"), .. Arranged("people"), "--method", method,
                "--set", "risk.sampling.sweeps=100", "--no-report", "--out", folder[order],
            ]).Succeeds();
            return File.ReadAllText(folder[$"{order}/risk.csv"]);
        }

        Assert.Equal(Scores("forwards", rows => rows), Scores("backwards", rows => rows.Reverse()));
    }
}
