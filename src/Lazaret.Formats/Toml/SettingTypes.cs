using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Lazaret.Settings;

namespace Lazaret.Formats.Toml;

/// <summary>A table with every key at its default, and the keys that have none.</summary>
internal sealed record TableDefaults(object Blank, string[] Required);

/// <summary>What reflection says about the types of settings, found once.</summary>
internal static class SettingTypes
{
    public const string KindKey = "kind";
    public const string PresetKey = "preset";
    public const string FileKey = "file";
    public const string ArmsKey = "arms";

    // Kept for the life of the process. They hold one entry for each type of settings, and nothing of any user's input.
    private static readonly ConcurrentDictionary<Type, TableDefaults> Blanks = new();
    private static readonly ConcurrentDictionary<Type, OrderedDictionary<string, Type>> KnownKinds = new();

    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static bool IsFile(Type type) => type.IsDefined(typeof(FromFileAttribute));

    public static bool IsWhole(Type type) => type.IsDefined(typeof(WholeAttribute));

    /// <summary>The type of a list's items, or null for what is not a list.</summary>
    public static Type? ItemOf(Type type) => type.IsArray ? type.GetElementType()
        : type.GenericTypeArguments is [var item] && type.IsAssignableFrom(item.MakeArrayType()) ? item : null;

    /// <summary>The type of the values of a table whose keys the user chooses, or null for any other type.</summary>
    public static Type? EntryOf(Type type) =>
        type.GenericTypeArguments is [var key, var value] && key == typeof(string) ? value : null;

    /// <summary>The subclasses of an abstract table, by the value of <c>kind</c> that selects them.</summary>
    public static OrderedDictionary<string, Type> KindsOf(Type type) => KnownKinds.GetOrAdd(type, static parent =>
    {
        static string NameOf(Type kind) => kind.GetCustomAttribute<KindAttribute>()!.Name;
        OrderedDictionary<string, Type> kinds = [];
        foreach (Type kind in parent.Assembly.GetTypes()
            .Where(child => child.IsSubclassOf(parent) && child.IsDefined(typeof(KindAttribute)))
            .OrderBy(NameOf, StringComparer.Ordinal))
        {
            kinds.Add(NameOf(kind), kind);
        }

        return kinds;
    });

    public static TableDefaults DefaultsOf(Type type) => Blanks.GetOrAdd(type, static table =>
    {
        ConstructorInfo constructor = table.GetConstructors(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance)
            .Where(candidate => candidate.GetParameters() is not [var only] || only.ParameterType != table)
            .Aggregate((best, next) => next.GetParameters().Length < best.GetParameters().Length ? next : best);
        ParameterInfo[] parameters = constructor.GetParameters();
        object?[] arguments = [.. parameters.Select(parameter => parameter.HasDefaultValue ? parameter.DefaultValue : null)];
        object blank = constructor.Invoke(arguments);
        return new TableDefaults(blank, [.. SettingKeys.Of(table)
            .Where(key => key.Property.IsDefined(typeof(RequiredMemberAttribute))
                || parameters.Any(parameter => parameter.Name == key.Property.Name && !parameter.HasDefaultValue))
            .Select(key => key.Name)]);
    });

    /// <summary>The ready-made tables of a type, or null if it has none.</summary>
    public static IReadOnlyDictionary<string, object>? PresetsOf(Type type) =>
        type.IsAssignableTo(typeof(IHasPresets)) ? ((IHasPresets)DefaultsOf(type).Blank).Presets : null;

    /// <summary>The type of one key of a table, or null if it is not known.</summary>
    public static Type? KeyOf(Type? type, TomlTable table, string name)
    {
        if (type is null || !SettingKeys.IsTable(type))
        {
            return type is null ? null : EntryOf(type);
        }

        string kind = (table[KindKey] as TomlValue)?.Value as string ?? "";
        Type? concrete = type.IsAbstract ? KindsOf(type).GetValueOrDefault(kind) : type;
        return SettingKeys.Of(concrete ?? type).FirstOrDefault(key => key.Name == name)?.Property.PropertyType;
    }
}
