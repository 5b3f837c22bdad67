namespace ProbitFunctional.Kernels;

/// <summary>A question to put to each piece of a <see cref="Partitioned"/> value. It and its answer are plain data, with no closure.</summary>
internal abstract record Query
{
    public abstract Type AnswerType { get; }

    public abstract object? Answer(object piece, CancellationToken cancellation);
}

/// <inheritdoc/>
internal abstract record Query<TPiece, TAnswer> : Query
{
    public sealed override Type AnswerType => typeof(TAnswer);

    public override object? Answer(object piece, CancellationToken cancellation) => Of((TPiece)piece);

    public abstract TAnswer Of(TPiece piece);

    /// <summary>The answer of each part if the rows are elsewhere, and otherwise the one answer of the whole.</summary>
    public IEnumerable<TAnswer> PutTo(TPiece whole, Partitioned? parts) => parts is null ? new[] { Of(whole) } : parts.Ask(this);
}
