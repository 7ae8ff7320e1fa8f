namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>A parabola across a segment, without its level.</summary>
/// <param name="Rise">Its rise from end to end.</param>
/// <param name="Bend">Its coefficient of t², where t runs from −½ to ½.</param>
internal readonly record struct Parabola(double Rise, double Bend)
{
    // Points that are too few, or crowd into less than this share of a segment, leave a coefficient open. It is then 0.
    private const double LeastSpread = 1e-4;

    /// <summary>The least-squares parabola through groups of points, each of which has a level of its own.</summary>
    public static Parabola Through(IEnumerable<IEnumerable<(double T, double Y)>> groups)
    {
        // Sums of products of t, its square q, and y, each less its mean within the group.
        double tt = 0;
        double tq = 0;
        double qq = 0;
        double ty = 0;
        double qy = 0;
        foreach (IEnumerable<(double T, double Y)> group in groups)
        {
            double meanT = group.Average(point => point.T);
            double meanQ = group.Average(point => point.T * point.T);
            double level = group.First().Y;
            foreach ((double at, double value) in group)
            {
                double t = at - meanT;
                double q = (at * at) - meanQ;
                double y = value - level;
                tt += t * t;
                tq += t * q;
                qq += q * q;
                ty += t * y;
                qy += q * y;
            }
        }

        if (tt <= LeastSpread * LeastSpread)
        {
            return default;
        }

        double determinant = (tt * qq) - (tq * tq);
        double bend = determinant > LeastSpread * tt * tt ? ((tt * qy) - (tq * ty)) / determinant : 0;
        return new Parabola((ty - (bend * tq)) / tt, bend);
    }
}
