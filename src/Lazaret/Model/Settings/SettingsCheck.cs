using System.Collections;
using System.Reflection;

namespace Lazaret.Settings;

/// <summary>Settings with rules that span several keys.</summary>
internal interface IChecked
{
    /// <summary>Throws <see cref="InputException"/> placed at a key of this table; the path to the table is added.</summary>
    void Check(Scenario scenario);
}

/// <summary>Checks a tree of settings against its ranges and rules, and names the first key that breaks one.</summary>
internal static class SettingsCheck
{
    public static void Check(Scenario scenario) => Check(scenario, scenario);

    /// <summary>Checks settings that are not part of a scenario, or that stand beside it under <paramref name="path"/>.</summary>
    public static void Check(object settings, Scenario scenario, string path = "") => Visit(settings, path, null, scenario);

    public static void Require(bool holds, string key, string problem, string code = Codes.BadValue)
    {
        if (!holds)
        {
            throw new InputException(code, key, problem);
        }
    }

    /// <summary>Refuses a period that ends before it begins.</summary>
    public static void RequirePeriod(Day? from, Day? to, Scenario scenario) => Require(
        from is not { } first || to is not { } last || first.Since(scenario.Start) <= last.Since(scenario.Start),
        "to",
        $"The period ends ({to}) before it begins ({from}). Swap 'from' and 'to'; both days are included.");

    /// <summary>Refuses an age range that holds nobody.</summary>
    public static void RequireAges(int? minAge, int? maxAge) => Require(
        !(minAge > maxAge), "max_age", $"{maxAge} is below min_age ({minAge}). Swap them.");

    /// <summary>Runs set-up work whose errors are placed at keys under <paramref name="path"/>.</summary>
    public static T Under<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw error.Moved(key => Join(path, key));
        }
    }

    private static string Join(string path, string key) => path.Length == 0 || key.Length == 0 ? path + key : $"{path}.{key}";

    private static void Visit(object? value, string path, WithinAttribute? range, Scenario scenario)
    {
        switch (value)
        {
            case null or string:
                break;
            case double or int or long:
                CheckNumber(Convert.ToDouble(value, null), path, range);
                break;
            case Enum choice:
                bool isKnown = Enum.IsDefined(choice.GetType(), choice);
                Require(isKnown, path, $"{choice} is not one of the choices.", Codes.UnknownName);
                break;
            case ByGroup groups:
                Visit(groups.Uniform ?? (object)groups.Table, path, range, scenario);
                break;
            case IDictionary table:
                foreach (DictionaryEntry entry in table)
                {
                    Visit(entry.Value, Join(path, $"{entry.Key}"), range, scenario);
                }

                break;
            case IEnumerable list:
                int number = 0;
                foreach (object? item in list)
                {
                    Visit(item, $"{path}[{++number}]", range, scenario);
                }

                break;
            case var _ when SettingKeys.IsTable(value.GetType()):
                VisitTable(value, path, scenario);
                break;
        }
    }

    private static void VisitTable(object settings, string path, Scenario scenario)
    {
        Type type = settings.GetType();
        RequireWorld(type.GetCustomAttribute<OnlyInAttribute>()?.Model, path, scenario);
        foreach (SettingKey key in SettingKeys.Of(type))
        {
            object? value = key.Property.GetValue(settings);
            if (key.OnlyIn is { } world && world != scenario.Model && IsSet(key, value, type))
            {
                RequireWorld(world, Join(path, key.Name), scenario);
            }

            Visit(value, Join(path, key.Name), key.Range, scenario);
        }

        if (settings is IChecked rules)
        {
            Under(path, () =>
            {
                rules.Check(scenario);
                return true;
            });
        }
    }

    private static bool IsSet(SettingKey key, object? value, Type table) =>
        value is not ICollection { Count: 0 } && !Equals(value, key.Property.GetValue(Activator.CreateInstance(table)));

    private static void RequireWorld(Model? world, string path, Scenario scenario)
    {
        if (world is { } needed && needed != scenario.Model)
        {
            throw new InputException(
                Codes.ConflictingSettings,
                path,
                $"This applies only to model = \"{SettingKeys.NameOf(needed)}\". Remove it or change the model.");
        }
    }

    private static void CheckNumber(double number, string path, WithinAttribute? range)
    {
        if (range is not null && !(number >= range.Min && number <= range.Max))
        {
            string hint = range.Max == 1 && number is > 1 and <= 100 ? $" For {number}%, write {number / 100:G12}." : "";
            throw new InputException(
                Codes.OutOfRange,
                path,
                $"{number} is out of range. Give a number from {range.Min:#,0.#########} to {range.Max:#,0.######}.{hint}");
        }

        Require(double.IsFinite(number), path, $"{number} is not a finite number. Give one.");
    }
}
