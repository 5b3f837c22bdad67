using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// QR factorisation by Householder reflections, tile by tile. A result has p rows of p + 1 entries: the upper triangle
/// R, then Q′z. A family's shapes have no weights that a row could take the root of, and are left out of p.
/// </summary>
internal static class LeastSquares
{
    // With this for a weight that underflowed, score / weight stays finite and the row's pull on the solution is exact.
    private const double LeastWeight = 1e-200;

    /// <summary>The columns themselves, with frequency weights; z is zero.</summary>
    public static double[] FactorColumns(Design design) => design.Sum(new ColumnsPass());

    /// <summary>The columns with the weights of an information matrix, which is then R′R; z is zero. A negative weight gives NaN.</summary>
    public static double[] FactorInformation(Design design, double[] parameters, InformationKind kind) => design.Sum(new WeightedPass(parameters, kind, false));

    /// <summary>The regression of the working response z = η − offset + weight⁻¹ × score on the columns.</summary>
    public static double[] FactorWorking(Design design, double[] parameters) => design.Sum(new WeightedPass(parameters, InformationKind.Expected, true));

    /// <summary>Each row's weights, a matrix with a slot for each entry, become their Cholesky factor L; the scores become L⁻¹ × score.</summary>
    private static void TakeRoots(int rows, int size, Span<double> lower, Span<double> scores, bool floors)
    {
        for (int i = 0; i < rows; i++)
        {
            for (int a = 0; a < size; a++)
            {
                double whole = lower.Slot(Entry(a, a))[i];
                for (int b = 0; b <= a; b++)
                {
                    double left = lower.Slot(Entry(a, b))[i], pivot = lower.Slot(Entry(b, b))[i];
                    for (int k = 0; k < b; k++)
                    {
                        left -= lower.Slot(Entry(a, k))[i] * lower.Slot(Entry(b, k))[i];
                    }

                    // After the first, a pivot may be only rounding: a row need not tell about every predictor.
                    left = a == b && a > 0 && Math.Abs(left) <= 1e-13 * whole ? 0 : a == b && floors && size == 1 ? Math.Max(left, LeastWeight) : left;
                    lower.Slot(Entry(a, b))[i] = a == b ? Math.Sqrt(a > 0 ? Math.Max(left, 0) : left) : pivot == 0 ? 0 : left / pivot;
                    scores.Slot(a)[i] = a > b ? scores.Slot(a)[i] - (lower.Slot(Entry(a, b))[i] * scores.Slot(b)[i]) : left <= 0 ? 0 : scores.Slot(a)[i] / Math.Sqrt(left);
                }
            }
        }
    }

    private static int Entry(int row, int column) => (row * (row + 1) / 2) + column;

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

    private abstract record TrianglePass : Pass<double[]>
    {
        public override double[] Create(Design design) => new double[Columns(design) * (Columns(design) + 1)];

        public override void Merge(Design design, double[] sum, double[] more) => LeastSquares.Merge(sum, more, Columns(design));

        protected abstract int Columns(Design design);
    }

    private sealed record ColumnsPass : TrianglePass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            int p = design.Columns;
            Span<double> columns = Scratch.Slots(p + 2), roots = columns.Slot(p + 1);
            Products.Frequencies(tile, roots).CopyTo(roots);
            foreach (ref double weight in roots[..tile.Rows])
            {
                weight = Math.Sqrt(weight);
            }

            Products.Expand(tile, columns);
            columns.Slot(p).Clear();
            for (int j = 0; j < p; j++)
            {
                Slot.Multiply(columns.Slot(j), roots, columns.Slot(j), tile.Padded);
            }

            Absorb(sum, p, columns, tile.Padded);
        }

        protected override int Columns(Design design) => design.Columns;
    }

    /// <summary>A row with m predictors and the weights LL′ is m rows of the regression, one for each column of L.</summary>
    private sealed record WeightedPass(double[] Parameters, InformationKind Kind, bool HasResponse) : TrianglePass
    {
        public override void Add(Design design, Tile tile, double[] sum)
        {
            FamilyKernel family = design.Family;
            int size = Columns(design), m = family.Predictors - family.Shapes, p = design.Columns, padded = tile.Padded;
            Span<double> columns = Scratch.Slots(size + 2 + Entry(m, 0) + family.Predictors + Likelihood.Slots(family));
            Span<double> response = columns.Slot(size), product = columns.Slot(size + 1), lower = columns.From(size + 2), predictors = lower.From(Entry(m, 0));
            RowTerms terms = Likelihood.Terms(design, tile, Parameters, Kind, predictors.From(family.Predictors));
            Products.Combine(tile, family, Parameters, predictors);
            lower[..(Entry(m, 0) * Tile.Capacity)].Clear();
            for (int pair = 0; pair < family.Pairs.Length; pair++)
            {
                if (family.Pairs[pair].Second < m)
                {
                    terms.Weight(pair).CopyTo(lower.Slot(Entry(family.Pairs[pair].Second, family.Pairs[pair].First)));
                }
            }

            TakeRoots(tile.Rows, m, lower, terms.Scores, HasResponse);
            for (int root = 0; root < m; root++)
            {
                columns[..((root == 0 ? 0 : size) * Tile.Capacity)].Clear();
                terms.Score(root).CopyTo(response);
                for (int a = root; a < m; a++)
                {
                    Span<double> factor = lower.Slot(Entry(a, root));
                    Slot.Multiply(factor, predictors.Slot(a), product, padded);
                    Slot.AddScaled(1, product, response, padded);
                    if (a >= family.Blocks)
                    {
                        factor.CopyTo(columns.Slot((family.Blocks * p) + a - family.Blocks));
                        continue;
                    }

                    Products.Expand(tile, columns.From(a * p));
                    for (int j = a * p; j < (a + 1) * p; j++)
                    {
                        Slot.Multiply(columns.Slot(j), factor, columns.Slot(j), padded);
                    }
                }

                response[..(HasResponse ? 0 : padded)].Clear();
                Absorb(sum, size, columns, padded);
            }
        }

        protected override int Columns(Design design) => design.Parameters - design.Family.Shapes;
    }
}
