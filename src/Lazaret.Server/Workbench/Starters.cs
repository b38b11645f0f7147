using Lazaret.Server.Hosting;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench;

/// <summary>The drafts that a question begins with, and the examples to try.</summary>
internal static class Starters
{
    public static Draft Blank(Question question) => question switch
    {
        Question.Town => Scenario("town"),
        Question.Institution => Scenario("school-measles"),
        Question.Forecast => new Draft { Name = "forecast" },
        _ => new Draft { Name = "risk" },
    };

    /// <summary>
    /// A built-in scenario, <c>admissions</c> or <c>ward</c>. The files of the last two are put among the uploads.
    /// </summary>
    public static async Task<Draft> ExampleAsync(string name, Uploads uploads)
    {
        Task<string> Copy(string file) =>
            uploads.AddAsync(
                $"example-{Path.GetFileName(file)}", target => Resources.Open($"examples/{file}").CopyToAsync(target));
        return name switch
        {
            "admissions" => new Draft
            {
                Name = "influenza admissions",
                Files = { ["cases"] = await Copy("admissions.csv") },
                Options =
                {
                    ["disease"] = ["influenza"],
                    ["outcome"] = ["admissions"],
                    ["population"] = ["250000"],
                    ["season"] = ["north"],
                },
            },
            "ward" => new Draft
            {
                Name = "ward",
                Files =
                {
                    ["contacts"] = await Copy("ward/contacts.csv"),
                    ["observations"] = await Copy("ward/observations.csv"),
                    ["people"] = await Copy("ward/people.csv"),
                },
            },
            _ => Scenario(name),
        };
    }

    private static Draft Scenario(string name) => Resources.Has($"examples/{name}.toml")
        ? new Draft { Name = name, Toml = Resources.Text($"examples/{name}.toml") }
        : throw new ProblemException(StatusCodes.Status404NotFound, "not-found", "There is no such example.");
}
