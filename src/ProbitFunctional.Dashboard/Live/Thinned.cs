namespace ProbitFunctional.Dashboard;

/// <summary>Evenly spaced items of a sequence of any length. When it is full, it drops every second one.</summary>
/// <typeparam name="T">The type of an item.</typeparam>
internal sealed class Thinned<T>(int capacity)
{
    private List<T> kept = [];
    private long seen;

    /// <summary>One item in so many is kept, starting with the first.</summary>
    public long Spacing { get; private set; } = 1;

    public IReadOnlyList<T> Items => kept;

    /// <summary>Counts an item, and makes it only if it is to be kept.</summary>
    public void Add<TSource>(TSource source, Func<TSource, T> make)
    {
        long place = seen++;
        if (place % Spacing == 0 && kept.Count >= capacity)
        {
            kept = [.. kept.Where((_, i) => i % 2 == 0)];
            Spacing *= 2;
        }

        if (place % Spacing == 0)
        {
            kept.Add(make(source));
        }
    }
}
