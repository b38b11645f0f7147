namespace Lazaret.Regions;

/// <summary>The other members of a person's household, in its order, for a <c>foreach</c> that does not allocate.</summary>
internal ref struct Housemates(ReadOnlySpan<int> household, int person)
{
    private readonly ReadOnlySpan<int> household = household;
    private int position = -1;

    public readonly int Current => household[position];

    public readonly Housemates GetEnumerator() => this;

    public bool MoveNext()
    {
        do
        {
            position++;
        }
        while (position < household.Length && household[position] == person);

        return position < household.Length;
    }
}
