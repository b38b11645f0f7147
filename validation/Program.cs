using System.CommandLine;
using Lazaret.Validation;

var names = new Argument<string[]>("study") { Description = "The studies to run. All by default." };
var list = new Option<bool>("--list") { Description = "List the studies." };
var small = new Option<bool>("--small") { Description = "Run at tiny sizes, and write to a copy of the pages." };
var fresh = new Option<bool>("--fresh") { Description = "Discard what these studies have in the cache." };
var claims = new Option<bool>("--claims") { Description = "Run nothing, and assemble the tables of claims again." };
var threads = new Option<int?>("--threads") { Description = "The threads to use. All cores by default." };
var cache = new Option<string?>("--cache")
{
    Description = $"The folder of finished work. By default ${StudyRunner.CacheVariable}, or else results/validation.",
};
names.AcceptOnlyFromAmong([.. Study.All.Select(study => study.Name)]);
threads.Validators.Add(given =>
{
    if (!int.TryParse(given.Tokens is [var token] ? token.Value : "", out int count) || count < 1)
    {
        given.AddError("Give --threads a whole number of at least 1.");
    }
});

var command = new RootCommand("Regenerates the tables and figures of docs/validation.md and its pages.")
{
    names, list, small, fresh, claims, threads, cache,
};
command.SetAction(given =>
{
    if (given.GetValue(list))
    {
        Array.ForEach(Study.All, study => Console.WriteLine($"{study.Name,-24} {study.Page,-16} {study.Description}"));
        return 0;
    }

    string[] chosen = given.GetValue(names) ?? [];
    var runner = new StudyRunner(given.GetValue(cache), given.GetValue(small), given.GetValue(threads));
    return runner.Run(
        given.GetValue(claims) ? [] : [.. Study.All.Where(study => chosen.Length == 0 || chosen.Contains(study.Name))],
        given.GetValue(fresh));
});
return command.Parse(args).Invoke();
