using System.Collections;

namespace Lazaret.Settings;

/// <summary>A list that compares by its items, so that settings which say the same are equal and share their set-up.</summary>
internal sealed class ItemsOf<T>(IReadOnlyList<T> items) : IReadOnlyList<T>
{
    public int Count => items.Count;

    public T this[int index] => items[index];

    public IEnumerator<T> GetEnumerator() => items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is ItemsOf<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;
}
