using System;
using System.Globalization;
using User;

var random = new Random(1);
float[] x = new float[1003], y = new float[x.Length], z = new float[x.Length], sums = new float[x.Length];
float[] products = new float[x.Length];
double[] a = new double[x.Length], b = new double[x.Length], distances = new double[x.Length];
for (int i = 0; i < x.Length; i++)
{
    (a[i], b[i], z[i]) = (x[i] = random.NextSingle(), y[i] = random.NextSingle(), random.NextSingle());
}

Maths.DistanceSmurf.Evaluate(a, b, distances);
Maths.MixSmurf.Evaluate(x, y, z, sums, products);
int wrong = 0;
double checksum = Maths.DistanceSmurf.Simulate(0.3, 0.4, 1000, ulong.MaxValue) + Maths.DistanceSmurf.Expected(0.3, 0.4);
for (int i = 0; i < x.Length; i++)
{
    var mix = new Maths.MixSmurf.Machine(
        Maths.MixSmurf.Encode(0, x[i]), Maths.MixSmurf.Encode(1, y[i]), Maths.MixSmurf.Encode(2, z[i]));
    while (!mix.Done)
    {
        mix.Step();
    }

    bool right = products[i] == (float)Maths.MixSmurf.Decode(1, mix.Count.Product)
        && (sums[i], products[i]) == Maths.MixSmurf.Evaluate(x[i], y[i], z[i])
        && distances[i] == Maths.DistanceSmurf.Evaluate(a[i], b[i])
        && Math.Abs(distances[i] - Maths.Distance(a[i], b[i])) <= Maths.DistanceSmurf.MaxError;
    wrong += right ? 0 : 1;
    checksum += distances[i] + sums[i] + products[i];
}

Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{wrong} wrong, checksum {checksum}"));
