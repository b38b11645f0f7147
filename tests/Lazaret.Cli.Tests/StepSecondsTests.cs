namespace Lazaret.Cli.Tests;

/// <summary>Files that count hours, read with <c>--step-seconds 3600</c>, give what the same files in seconds do.</summary>
public sealed class StepSecondsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("inspect contacts CONTACTS")]
    [InlineData("inspect visits VISITS")]
    [InlineData("risk --contacts CONTACTS --observations TESTS --method exposure --as-of END --out OUT --overwrite --no-report")]
    [InlineData("analyze sites --visits VISITS --positives TESTS --positive-days 1")]
    public void Every_time_of_a_command_counts_steps(string command)
    {
        string inSeconds = Output(command, 3600);

        Assert.Equal(inSeconds, Output(command + " --step-seconds 3600", 1));
    }

    private string Output(string command, int hour) => Tool.Run([.. command.Split(' ').Select(word => word switch
    {
        "CONTACTS" => folder.Write("c.csv", $"start,end,a,b\n{100 * hour},{105 * hour},x,y\n"),
        "VISITS" => folder.Write("v.csv", $"person,site,arrive,leave\nx,s,{100 * hour},{105 * hour}\ny,s,0,{110 * hour}\n"),
        "TESTS" => folder.Write("t.csv", $"person,time,kind,result\nx,{120 * hour},test,positive\n"),
        "END" => $"{144 * hour}",
        "OUT" => folder["out"],
        _ => word,
    })]).Succeeds().Output;
}
