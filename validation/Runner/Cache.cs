using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Lazaret.Formats.Results;

namespace Lazaret.Validation;

/// <summary>
/// One study's finished units of work, each named by a hash of what it depends on. They stay until they are discarded.
/// The code is no part of a key, so the tally tells of units that another build began. Thread-safe.
/// </summary>
internal sealed class Cache(string root, string study)
{
    private const int KeyBytes = 10;

    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private readonly string folder = Path.Combine(root, study);
    private readonly Lock gate = new();
    private int computed;
    private int reused;

    public string Tally => $"{computed} computed, {reused} from the cache"
        + (reused > 0 && Beginner() != $"{Build.Current}" ? $", which {Beginner()} began (--fresh discards it)" : "");

    public Cache Of(Study other) => new(root, other.Name);

    public void Discard()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>A value as it reads back from its file, so that a first run and a resumed one see the same.</summary>
    public T Value<T>(string name, object key, Func<T> compute)
    {
        // The members of a record count too, so that one added later is not read as zero.
        string[] members = [.. typeof(T).GetProperties().Select(member => member.Name).Order(StringComparer.Ordinal)];
        string path = PathOf(name, new { key, members }) + ".json";
        Ensure(File.Exists(path) && Fits<T>(path), () => AtomicFile.WriteText(path, JsonSerializer.Serialize(compute(), Json)));
        return JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), Json)!;
    }

    /// <summary>A result folder, which <paramref name="job"/> is given to fill or continue unless it is finished.</summary>
    public string Folder(string name, object key, Action<string> job)
    {
        string path = PathOf(name, key);
        Ensure(ResultFolder.FinishedRecord(path) is not null, () => job(path));
        return path;
    }

    // A record inside a result may have gained a member too, which shows only in reading.
    private static bool Fits<T>(string path)
    {
        try
        {
            JsonSerializer.Deserialize<T>(File.ReadAllBytes(path), Json);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private void Ensure(bool isFinished, Action compute)
    {
        Interlocked.Increment(ref isFinished ? ref reused : ref computed);
        if (!isFinished)
        {
            Beginner();
            compute();
        }
    }

    private string PathOf(string name, object key)
    {
        byte[] hash = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(key, Json));
        return Path.Combine(folder, $"{name}-{Convert.ToHexStringLower(hash, 0, KeyBytes)}");
    }

    // The build that first wrote to the folder, which is this one if none has.
    private string Beginner()
    {
        lock (gate)
        {
            string path = Path.Combine(folder, "build.txt");
            if (!File.Exists(path))
            {
                AtomicFile.WriteText(path, $"{Build.Current}");
            }

            return File.ReadAllText(path);
        }
    }
}
