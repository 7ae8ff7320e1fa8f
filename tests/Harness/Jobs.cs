namespace SmurfGen.Testing;

/// <summary>The jobs with several inputs that the docs quote.</summary>
internal static class Jobs
{
    private const string Faithful = "Rounding = SmurfRounding.Faithful, ";

    private const string Weights8 = "-0.98, -0.76, -0.77, -0.2, -1.31, -0.11, -0.54, 0.51";

    private const string Weights16 =
        "-0.24, 0.25, 0.42, 0.41, 0.73, -0.15, 0.22, -0.15, -0.57, -0.28, 0.05, -0.37, -0.08, 0.45, 0.23, 0.23";

    public static SampleJob Sobel { get; } = new("Sobel magnitude", "TargetMaxError = 4, MaxClocks = 24", """
        [return: SmurfFormat("u8")] public static double F([SmurfLength(8)] ReadOnlySpan<byte> p)
        {
            int gx = p[2] + 2 * p[4] + p[7] - p[0] - 2 * p[3] - p[5], gy = p[5] + 2 * p[6] + p[7] - p[0] - 2 * p[1] - p[2];
            return Math.Min(Math.Sqrt(gx * gx + gy * gy), 255);
        }
        """, 26_040);

    public static SampleJob Atan2 { get; } = new("atan2", Faithful + "MaxClocks = 16", """
        [return: SmurfFormat("s8"), SmurfWraps] public static double F(sbyte y, sbyte x) => Math.Atan2(y, x) * 128 / Math.PI;
        """, 10_540);

    public static SampleJob Neuron8 { get; } = Neuron(Weights8, 2) with { Reference = 16_999 };

    /// <summary>Those that have a design written by hand to compare with.</summary>
    public static SampleJob[] Referenced { get; } =
    [
        new("a b / 128", Faithful + "MaxClocks = 16", """
            [return: SmurfFormat("s8")] public static double F(sbyte a, sbyte b) => a * b / 128.0;
            """, 4_778),
        new("a / b", Faithful + "MaxClocks = 16", """
            [return: SmurfFormat("u1.7")]
            public static double F([SmurfFormat("u0.8")] double a, [SmurfFormat("u0.8"), SmurfRange(0.5, 1)] double b) => a / b;
            """, 5_398),
        Atan2,
        new("hypot", Faithful + "MaxClocks = 16", """
            [return: SmurfFormat("u8")] public static double F(sbyte i, sbyte q) => Math.Sqrt(i * i + q * q);
            """, 31_681),
        new("luma with gamma", "TargetMaxError = 2, MaxClocks = 24", """
            [return: SmurfFormat("u8")] public static double F(byte r, byte g, byte b) =>
                255 * Math.Pow((0.299 * r + 0.587 * g + 0.114 * b) / 255, 1 / 2.2);
            """, 21_778),
        new("Roberts cross", Faithful + "MaxClocks = 1", """
            [return: SmurfFormat("u8")] public static double F(byte a, byte b, byte c, byte d) =>
                (Math.Abs(a - d) + Math.Abs(b - c)) / 2.0;
            """, 7_572),
        new("LSTM cell", Faithful + "MaxClocks = 24", """
            [return: SmurfFormat("s4.4")] public static double F(
                [SmurfFormat("s3.5")] double f, [SmurfFormat("s3.5")] double c,
                [SmurfFormat("s3.5")] double i, [SmurfFormat("s3.5")] double g) => Sigmoid(f) * c + Sigmoid(i) * Math.Tanh(g);
            static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));
            """, 35_806),
        Sobel,
        new("3 × 3 blur", Faithful + "MaxClocks = 1", """
            [return: SmurfFormat("u8")] public static double F([SmurfLength(9)] ReadOnlySpan<byte> p)
            {
                int sum = 0;
                for (int i = 0; i < 9; i++) sum += Kernel[i] * p[i];
                return sum / 16.0;
            }
            static readonly int[] Kernel = [1, 2, 1, 2, 4, 2, 1, 2, 1];
            """, 12_744),
        Neuron8,
        Neuron(Weights16, 2.5) with { Reference = 26_213 },
        new("softmax of 10", "TargetMaxError = 2 / 256.0, MaxClocks = 24", """
            [return: SmurfFormat("u0.8")] public static double F([SmurfLength(10), SmurfFormat("u1.7")] ReadOnlySpan<double> x)
            {
                double sum = 0;
                foreach (double one in x) sum += Math.Exp(one);
                return Math.Exp(x[0]) / sum;
            }
            """, 19_317),
    ];

    /// <summary>Those that the planner was not designed around.</summary>
    public static SampleJob[] Others { get; } =
    [
        RadialBasis(8),
        new("3 × 3 median", Faithful + "MaxClocks = 1", """
            public static byte F([SmurfLength(9)] ReadOnlySpan<byte> window)
            {
                Span<byte> sorted = stackalloc byte[9];
                window.CopyTo(sorted);
                sorted.Sort();
                return sorted[4];
            }
            """),
        new("bilateral weight", Faithful + "MaxClocks = 16", """
            [return: SmurfFormat("u0.8")] public static double F(
                byte a, byte b, [SmurfRange(-3, 3)] int dx, [SmurfRange(-3, 3)] int dy) =>
                Math.Exp(-(dx * dx + dy * dy) / 8.0) * Math.Exp(-(a - b) * (a - b) / 1800.0);
            """),
        new("box-plus", Faithful + "MaxClocks = 16", """
            [return: SmurfFormat("s4.4")] public static double F([SmurfFormat("s4.4")] double a, [SmurfFormat("s4.4")] double b) =>
                Math.Sign(a) * Math.Sign(b) * Math.Min(Math.Abs(a), Math.Abs(b))
                + Math.Log(1 + Math.Exp(-Math.Abs(a + b))) - Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
            """),
        new("network of 4, 3 and 1", "TargetMaxError = 3 / 256.0, MaxClocks = 48", """
            [return: SmurfFormat("u0.8")] public static double F([SmurfLength(4), SmurfFormat("s1.7")] ReadOnlySpan<double> x)
            {
                double sum = -0.2;
                for (int unit = 0; unit < 3; unit++)
                {
                    double hidden = Inner[5 * unit + 4];
                    for (int i = 0; i < 4; i++) hidden += Inner[5 * unit + i] * x[i];
                    sum += Outer[unit] * Math.Max(hidden, 0);
                }

                return 1 / (1 + Math.Exp(-sum));
            }
            static readonly double[] Inner =
                [0.713, -0.482, 0.951, 0.127, 0.05, -0.634, 0.875, 0.219, -0.908, -0.11, 0.344, 0.561, -0.772, 0.683, 0.2];
            static readonly double[] Outer = [1.37, -1.62, 0.94];
            """),
        new("3 × 3 mean of bytes", Faithful + "MaxClocks = 16", """
            public static byte F([SmurfLength(9)] byte[] window)
            {
                int sum = 0;
                foreach (byte pixel in window) sum += pixel;
                return (byte)((sum + 4) / 9);
            }
            """),
        new("alpha blend", "TargetMaxError = 1, MaxClocks = 16", """
            public static byte F(byte over, byte under, byte alpha) => (byte)((over * alpha + under * (255 - alpha) + 127) / 255);
            """),
        new("3 × 3 deviation", "TargetMaxError = 2, MaxClocks = 48", """
            [return: SmurfFormat("u7")] public static double F([SmurfLength(9)] ReadOnlySpan<byte> window)
            {
                double mean = 0, sum = 0;
                foreach (byte pixel in window) mean += pixel / 9.0;
                foreach (byte pixel in window) sum += (pixel - mean) * (pixel - mean);
                return Math.Sqrt(sum / 9);
            }
            """),
        new("saturation of RGB", "TargetMaxError = 1, MaxClocks = 16", """
            public static byte F(byte r, byte g, byte b)
            {
                int max = Math.Max(r, Math.Max(g, b)), min = Math.Min(r, Math.Min(g, b));
                if (max == 0) return 0;
                return (byte)(255 * (max - min) / max);
            }
            """),
        new("int8 dot product of 16, with ReLU", Faithful + "MaxClocks = 16", """
            public static sbyte F([SmurfLength(16)] ReadOnlySpan<sbyte> x, [SmurfLength(16)] ReadOnlySpan<sbyte> w)
            {
                int sum = 128;
                for (int i = 0; i < x.Length; i++) sum += x[i] * w[i];
                return (sbyte)(sum < 0 ? 0 : sum > 32767 ? 127 : sum >> 8);
            }
            """),
        new("log-sum-exp of 6", Faithful + "MaxClocks = 24", """
            [return: SmurfFormat("s4.4")] public static double F([SmurfLength(6), SmurfFormat("s3.5")] double[] x)
            {
                double top = x.Max();
                return top + Math.Log(x.Sum(one => Math.Exp(one - top)));
            }
            """),
    ];

    /// <summary>A Gaussian of the distance between two points, each of so many inputs.</summary>
    public static SampleJob RadialBasis(int length) => new($"radial basis of {length}", "TargetMaxError = 2 / 256.0, MaxClocks = 24", $$"""
        [return: SmurfFormat("u0.8")] public static double F(
            [SmurfLength({{length}}), SmurfFormat("u0.8")] double[] x, [SmurfLength({{length}}), SmurfFormat("u0.8")] double[] centre)
        {
            double sum = 0;
            for (int i = 0; i < x.Length; i++) sum += (x[i] - centre[i]) * (x[i] - centre[i]);
            return Math.Exp(-sum);
        }
        """);

    /// <summary>A neuron with some weights, to within so many codes.</summary>
    public static SampleJob Neuron(string weights, double codes) => new(
        $"neuron of {weights.Split(',').Length}",
        FormattableString.Invariant($"TargetMaxError = {codes} / 128.0, MaxClocks = 24"),
        $$"""
        [return: SmurfFormat("s1.7")]
        public static double F([SmurfLength({{weights.Split(',').Length}}), SmurfFormat("s1.7")] ReadOnlySpan<double> x)
        {
            double sum = 0.1;
            for (int i = 0; i < x.Length; i++) sum += Weights[i] * x[i];
            return Math.Tanh(sum);
        }
        static readonly double[] Weights = [{{weights}}];
        """);
}
