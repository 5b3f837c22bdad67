using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// QR factorisation by Householder reflections, tile by tile. A result has p rows of p + 1 entries: the upper triangle
/// R, then Q′z.
/// </summary>
internal static class LeastSquares
{
    // With this for a weight that underflowed, slope / weight stays finite and the row's pull on the solution is exact.
    private const double LeastWeight = 1e-200;

    /// <summary>The columns themselves, with frequency weights; z is zero.</summary>
    public static double[] FactorColumns(Design design) => Factor(design, (tile, r) =>
    {
        int p = design.Columns;
        Span<double> space = Scratch.Slots(p + 2);
        Products.Frequencies(tile, space.From(p + 1)).CopyTo(space.From(p + 1));
        space.Slot(p).Clear();
        AddWeighted(tile, space.Slot(p + 1), space, r);
    });

    /// <summary>The columns with the weights of an information matrix, which is then R′R; z is zero.</summary>
    public static double[] FactorInformation(Design design, double[] coefficients, InformationKind kind) => Factor(design, (tile, r) =>
    {
        Span<double> space = Scratch.Slots(design.Columns + 1 + Likelihood.Slots);
        RowTerms terms = Likelihood.Terms(design, tile, coefficients, space.From(design.Columns + 1));
        space.Slot(design.Columns).Clear();
        AddWeighted(tile, kind == InformationKind.Observed ? terms.Observed : terms.Expected, space, r);
    });

    /// <summary>The regression of the working response z = η − offset + slope / weight on the columns.</summary>
    public static double[] FactorWorking(Design design, double[] coefficients) => Factor(design, (tile, r) =>
    {
        int p = design.Columns;
        Span<double> space = Scratch.Slots(p + 1 + Likelihood.Slots);
        RowTerms terms = Likelihood.Terms(design, tile, coefficients, space.From(p + 1));
        Span<double> workingResponse = space.Slot(p), weights = terms.Expected;
        Products.Combine(tile, coefficients, workingResponse);
        for (int i = 0; i < tile.Rows; i++)
        {
            weights[i] = Math.Max(weights[i], LeastWeight);
            workingResponse[i] += terms.Slope[i] / weights[i];
        }

        AddWeighted(tile, weights, space, r);
    });

    private static double[] Factor(Design design, TileVisitor<double[]> visit)
    {
        int p = design.Columns;
        return design.Sum(() => new double[p * (p + 1)], visit, (r, more) => Merge(r, more, p));
    }

    /// <summary>Slot p of the columns holds z. The weights are replaced by their roots.</summary>
    private static void AddWeighted(Tile tile, Span<double> weights, Span<double> columns, double[] r)
    {
        int p = tile.Layout.Columns;
        foreach (ref double weight in weights[..tile.Rows])
        {
            weight = Math.Sqrt(weight);
        }

        Products.Expand(tile, columns);
        for (int j = 0; j <= p; j++)
        {
            Slot.Multiply(columns.Slot(j), weights, columns.Slot(j), tile.Padded);
        }

        Absorb(r, p, columns, tile.Padded);
    }

    private static void Merge(double[] r, double[] more, int p)
    {
        Span<double> columns = Scratch.Slots(p + 1);
        for (int first = 0; first < p; first += Tile.Capacity)
        {
            columns.Clear();
            for (int i = first; i < Math.Min(p, first + Tile.Capacity); i++)
            {
                for (int j = i; j <= p; j++)
                {
                    columns.Slot(j)[i - first] = more[(i * (p + 1)) + j];
                }
            }

            Absorb(r, p, columns, Tile.Capacity);
        }
    }

    /// <summary>Reflects each column of the new rows into the triangle's row of that number.</summary>
    [MethodImpl(Compile.Loop)]
    private static void Absorb(double[] r, int p, Span<double> columns, int length)
    {
        for (int j = 0; j < p; j++)
        {
            Span<double> row = r.AsSpan(j * (p + 1), p + 1), v = columns.Slot(j);
            double squares = Slot.Dot(v, v, length);
            if (squares < 1e-290)
            {
                // Nothing but rounding residue, whose squares are losing digits to underflow.
                continue;
            }

            // The reflection's vector is (row[j] − pivot, v), with the sign that does not cancel.
            double pivot = -Math.CopySign(Math.Sqrt((row[j] * row[j]) + squares), row[j]);
            double head = row[j] - pivot;
            row[j] = pivot;
            for (int k = j + 1; k <= p; k++)
            {
                Span<double> column = columns.Slot(k);
                double factor = ((head * row[k]) + Slot.Dot(v, column, length)) / pivot / head;
                row[k] += factor * head;
                Slot.AddScaled(factor, v, column, length);
            }
        }
    }
}
