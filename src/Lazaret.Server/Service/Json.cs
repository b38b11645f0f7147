using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lazaret.Server.Service;

/// <summary>How the service reads and writes JSON, in requests and in its store.</summary>
internal static class Json
{
    public static JsonSerializerOptions Style { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },

        // No answer is ever put into HTML as it is, and people read them in terminals.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
}
