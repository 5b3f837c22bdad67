using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>A question about one column's cells, to put with <see cref="Column.Ask"/>.</summary>
internal abstract record ColumnQuery<TAnswer> : Query<Table, TAnswer>
{
    public string Column { get; init; } = "";

    public sealed override TAnswer Of(Table piece) => Of(piece.ReadColumns[Column]);

    public abstract TAnswer Of(Column column);
}
