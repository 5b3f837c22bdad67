using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>Has the workers read a folder's parts, and joins them into one table as <see cref="Folders"/> does.</summary>
internal static class PartitionedTables
{
    public static Table Read(Coordinator coordinator, string path, ReadOptions options) => ReadContext.Run(options, context =>
    {
        Listing listing = new Dataset(new(coordinator, [0])).Ask(new ListParts(path), null, 0, options.CancellationToken).Single();
        Dataset parsed = new Dataset(new(coordinator, listing.Lengths)).Derive(new Parsing(listing, options));
        var joined = new JoinedParts(listing.Name, context);
        List<ulong> digests = [];
        void Report(long rows, double parts) => options.Progress?.Report(new(rows, Math.Min(1, parts / listing.Parts.Length)));
        foreach ((TableOutline outline, MissingMarkers? markers, ulong digest) in parsed.Ask(new Outlining(), null, 0, Report, options.CancellationToken))
        {
            joined.Add(listing.Parts[digests.Count], outline);
            context.Markers?.Meet(markers!);
            digests.Add(digest);
        }

        Joining joining = joined.Settle();
        return joining.Join([]).On(parsed.Derive(new Verifying([.. digests])).Derive(joining)).Warn(Companions.Skipped(listing.Name, listing.Skipped));
    }).Named(SafeText.Terminal(path));

    private sealed record Parsing(Listing Listing, ReadOptions Options) : Derivation<Root, ParsedPart>
    {
        protected override ParsedPart From(Root piece, Site site) => new(piece, Listing, Options, site);
    }

    private sealed record Outlining : Query<ParsedPart, (TableOutline Outline, MissingMarkers? Markers, ulong Digest)>
    {
        public override (TableOutline Outline, MissingMarkers? Markers, ulong Digest) Of(ParsedPart piece) => (TableOutline.Of(piece.Table), piece.Markers, piece.Digest);
    }

    /// <summary>A part that is read again, after its worker was lost, must be the one that was read first.</summary>
    private sealed record Verifying(ulong[] Digests) : Derivation<ParsedPart, Table>
    {
        protected override Table From(ParsedPart piece, Site site) => piece.Digest == Digests[site.Part] ? piece.Table : throw piece.Changed();
    }
}
