using System.Text.Json;
using System.Text.Json.Serialization;
using Lazaret.Server.Hosting;
using Lazaret.Workflows;
using Microsoft.AspNetCore.Http;

namespace Lazaret.Server.Workbench;

/// <summary>The JSON between the pages and the server, and of stored drafts.</summary>
internal static class Json
{
    public const int MostMegabytes = 1;

    public static JsonSerializerOptions Style { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    /// <summary>A choice as the command line spells it.</summary>
    public static string NameOf<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName($"{choice}");

    public static T? Named<T>(string? name)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(choice => NameOf(choice!.Value) == name);

    /// <summary>The serializer holds properties to their annotations, but not the items of a collection.</summary>
    public static void RefuseNulls(IEnumerable<object?> items)
    {
        if (items.Contains(null))
        {
            throw new JsonException();
        }
    }

    public static async Task<T> ReadAsync<T>(HttpContext context)
    {
        using var body = new MemoryStream();
        await RequestBody.CopyAsync(context, body, MostMegabytes, "A scenario in the workbench");
        try
        {
            return JsonSerializer.Deserialize<T>(body.ToArray(), Style) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new ProblemException(StatusCodes.Status400BadRequest, "bad-request", "The request cannot be understood.");
        }
    }

    /// <summary>A job's tables, each as its columns by name.</summary>
    public static Dictionary<string, Dictionary<string, object>> Tables(JobResult result) => result.TableNames.ToDictionary(
        name => name, name => result[name].Columns.ToDictionary(column => column, column => Cells(result[name], column)));

    private static object Cells(Table table, string column) => table.TypeOf(column) switch
    {
        ColumnType.Number => table.Numbers(column).Select(number => double.IsFinite(number) ? number : (double?)null),
        ColumnType.Date => table.Dates(column),
        ColumnType.Flag => table.Flags(column),
        _ => table.Texts(column),
    };
}
