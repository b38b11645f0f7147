using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;

namespace Lazaret.Settings;

/// <summary>One key of a settings record.</summary>
internal sealed record SettingKey(string Name, PropertyInfo Property, WithinAttribute? Range, Model? OnlyIn);

/// <summary>The names that settings have in scenario files. Every public property that can be set is a key.</summary>
internal static class SettingKeys
{
    // The process's own, for all threads. It has one entry for each type of settings, so the code bounds it.
    private static readonly ConcurrentDictionary<Type, SettingKey[]> Known = new();

    public static IReadOnlyList<SettingKey> Of(Type settings) => Known.GetOrAdd(settings, static type =>
    [
        .. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod is { IsPublic: true })
            .Select(property => new SettingKey(
                NameOf(property, JsonNamingPolicy.SnakeCaseLower),
                property,
                property.GetCustomAttribute<WithinAttribute>(),
                property.GetCustomAttribute<OnlyInAttribute>()?.Model)),
    ]);

    /// <summary>A choice as it is written in files, such as <c>message-passing</c>.</summary>
    public static string NameOf(Enum choice) =>
        NameOf(choice.GetType().GetField(choice.ToString())!, JsonNamingPolicy.KebabCaseLower);

    /// <summary>Whether a type is a table of keys rather than one value.</summary>
    public static bool IsTable(Type type) =>
        type.IsClass && type.GetMethod("<Clone>$") is not null && !type.IsDefined(typeof(FromFileAttribute));

    private static string NameOf(MemberInfo member, JsonNamingPolicy style) =>
        member.GetCustomAttribute<KeyAttribute>()?.Name ?? style.ConvertName(member.Name);
}
