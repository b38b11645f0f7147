using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Lazaret.Cli.Tests;

/// <summary>What one call of the tool printed and returned.</summary>
internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts exit code 0, showing standard error if it is another.</summary>
    public ToolResult Succeeds()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2 and a message that holds every phrase and no stack trace.</summary>
    public void Refuses(params string[] phrases)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.All(phrases, phrase => Assert.Contains(phrase, Error));
    }
}

/// <summary>Calls the <c>lazaret</c> command.</summary>
internal static class Tool
{
    // The tool optimises all its code at once, which pays in long runs. The processes of tests are short, and inherit
    // these settings, whose numbers are hexadecimal.
    [ModuleInitializer]
    internal static void CompileLazily()
    {
        Environment.SetEnvironmentVariable("DOTNET_TC_QuickJit", "1");
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountingDelayMs", "64");
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "20");
    }

    /// <summary>Runs a command inside the test process, which is quick. Give it full paths.</summary>
    public static ToolResult Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int code = Commands.Run(arguments, new Terminal(output, error, IsInteractive: false), CancellationToken.None);
        return new ToolResult(code, output.ToString(), error.ToString());
    }

    /// <summary>Starts the real program in a folder, for tests of signals, relative paths and the environment.</summary>
    public static Process Start(string folder, string[] arguments, IDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Commands).Assembly.Location, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Waits for a started program.</summary>
    public static ToolResult Finish(this Process process)
    {
        using (process)
        {
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new ToolResult(process.ExitCode, output, error.Result);
        }
    }
}
