using MathNet.Numerics.LinearAlgebra;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>Fits a recipe's coefficients, and rounds them to what its word lengths can hold.</summary>
internal static class Coefficients
{
    /// <summary>
    /// Least squares on the monomials of the truncated inputs. Coefficients are then rounded from the highest degree
    /// down, the others being refitted each time, so that they make up for it.
    /// </summary>
    public static double[] Fit(Recipe recipe, int[][] codes, double[] values)
    {
        int[] terms = [.. Enumerable.Range(0, recipe.Terms.Length).Where(recipe.Has)];
        double[][] monomials = new double[recipe.Terms.Length][];
        monomials[0] = Array.ConvertAll(values, _ => 1.0);
        foreach (int index in terms.Skip(1))
        {
            Term term = recipe.Terms[index];
            double[] monomial = [.. monomials[term.Parent]];
            monomials[index] = monomial;
            for (int point = 0; point < monomial.Length; point++)
            {
                monomial[point] *= Operand(codes[term.Input][point], term.OperandBits);
            }
        }

        double[][] basis = Array.ConvertAll(terms, term => monomials[term]);
        double[][] inverse = Matrix<double>.Build.DenseOfRowArrays(LeastSquares.Gram(basis)).Inverse().ToRowArrays();
        double[] projection = LeastSquares.Project(basis, values);
        double[] fitted = Array.ConvertAll(inverse, row => recipe.Gain * row.Zip(projection, (a, b) => a * b).Sum());
        double[] rounded = new double[recipe.Terms.Length];
        for (int place = terms.Length - 1; place > 0; place--)
        {
            int term = terms[place];
            double unit = Math.ScaleB(1, -recipe.Terms[term].FractionBits);
            rounded[term] = recipe.IsLeaf(term)
                ? Digits(recipe, term, fitted[place]).Sum(digit => Math.ScaleB(digit.Sign, digit.Exponent))
                : Math.Round(fitted[place] / unit) * unit;
            for (int row = 0; row < place; row++)
            {
                double pull = inverse[row][place] / inverse[place][place];
                fitted[row] += pull * (rounded[term] - fitted[place]);
                for (int column = 0; column < place; column++)
                {
                    inverse[row][column] -= pull * inverse[place][column];
                }
            }
        }

        return rounded;
    }

    /// <summary>The number from −1 to 1 that the top bits of a full-width code stand for.</summary>
    public static double Operand(int code, int bits) =>
        ((double)(code >> (Horner.CodeBits - bits)) / (1 << (bits - 1))) - 1;

    /// <summary>A leaf's coefficient as signed powers of two, none below its parent's last bit.</summary>
    public static List<(int Sign, int Exponent)> Digits(Recipe recipe, int leaf, double value)
    {
        Term term = recipe.Terms[leaf];
        var digits = new List<(int Sign, int Exponent)>();
        while (digits.Count < term.Digits && value != 0)
        {
            // The nearest power of two to v is the greatest that is at most 4v/3.
            int exponent = Math.ILogB(value * 4 / 3);
            if (exponent < -recipe.Terms[term.Parent].FractionBits)
            {
                break;
            }

            digits.Add((Math.Sign(value), exponent));
            value -= Math.ScaleB(Math.Sign(value), exponent);
        }

        return digits;
    }
}
