namespace ProbitFunctional.Formulas;

/// <summary>
/// The columns of ns(): cubic B-splines, combined so that the second derivative is zero at both boundary knots, and
/// straight beyond them. The combinations are those of a Householder QR of the two constraints, which makes them R's.
/// </summary>
internal static class NaturalSpline
{
    private const int Order = 4;

    /// <param name="knots">The lower boundary knot, the interior ones in order, and the upper.</param>
    /// <param name="hasIntercept">Whether the columns span the constant.</param>
    public static Operation[] Basis(double[] knots, bool hasIntercept)
    {
        double[] all = [.. Enumerable.Repeat(knots[0], Order - 1), .. knots, .. Enumerable.Repeat(knots[^1], Order - 1)];
        int first = hasIntercept ? 0 : 1, count = all.Length - Order, lastSpan = count - 1;
        double[] Splines(int span, double x, int derivative) => [.. Enumerable.Range(first, count - first).Select(j => BSpline(all, j, Order, span, x, derivative))];

        double[] lower = Reflector(Splines(Order - 1, knots[0], 2), 0);
        double[] upper = Reflector(Reflect(lower, 0, Splines(lastSpan, knots[^1], 2)), 1);

        // Piece 0 lies below the knots, piece i begins at knot i − 1, and the last lies above them.
        double[][] Taylor(int piece) => [.. Enumerable.Range(0, piece == 0 || piece == knots.Length ? 2 : Order).Select(derivative =>
            Reflect(upper, 1, Reflect(lower, 0, Splines(Math.Clamp(piece + Order - 2, Order - 1, lastSpan), knots[Math.Max(0, piece - 1)], derivative))))];
        double[][][] pieces = [.. Enumerable.Range(0, knots.Length + 1).Select(Taylor)];
        return [.. Enumerable.Range(2, count - first - 2).Select(column => Piecewise(knots, [.. pieces.Select(piece => piece.Select(row => row[column]).ToArray())]))];
    }

    /// <param name="knots">Where the pieces meet.</param>
    /// <param name="pieces">Each piece's value and derivatives at its start.</param>
    private static Operation Piecewise(double[] knots, double[][] pieces)
    {
        double At(double x, int derivative)
        {
            int piece = 0;
            while (piece < knots.Length && x >= knots[piece])
            {
                piece++;
            }

            double[] taylor = pieces[piece];
            double distance = x - knots[Math.Max(0, piece - 1)], sum = 0;
            for (int k = taylor.Length - 1; k >= derivative; k--)
            {
                sum = taylor[k] + (sum * distance / (k + 1 - derivative));
            }

            return sum;
        }

        return new((x, _) => At(x, 0), (x, _) => At(x, 1));
    }

    /// <summary>The Cox–de Boor recursion for B-spline j, or its derivative, on the span that starts at knot <paramref name="span"/>.</summary>
    private static double BSpline(double[] knots, int j, int order, int span, double x, int derivative)
    {
        if (order == 1 || j > span || j + order <= span)
        {
            return j == span ? 1 : 0;
        }

        double Part(int from, double rise)
        {
            double width = knots[from + order - 1] - knots[from];
            return width == 0 ? 0 : rise * BSpline(knots, from, order - 1, span, x, Math.Max(0, derivative - 1)) / width;
        }

        return derivative > 0 ? Part(j, order - 1) - Part(j + 1, order - 1) : Part(j, x - knots[j]) + Part(j + 1, knots[j + order] - x);
    }

    /// <summary>The Householder vector that makes a column zero after this row.</summary>
    private static double[] Reflector(double[] column, int row)
    {
        double norm = Math.Sqrt(column.Skip(row).Sum(x => x * x)) * (column[row] < 0 ? -1 : 1);
        return [.. column.Select((x, i) => i < row ? 0 : (x / norm) + (i == row ? 1 : 0))];
    }

    private static double[] Reflect(double[] reflector, int row, double[] column)
    {
        double factor = reflector.Zip(column, (v, x) => v * x).Sum() / reflector[row];
        return [.. column.Select((x, i) => x - (factor * reflector[i]))];
    }
}
