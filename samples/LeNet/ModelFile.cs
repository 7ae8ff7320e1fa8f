using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace LeNet;

/// <summary>A saved network: a signature, <see cref="Model.Parameters"/> as floats, then their SHA-256.</summary>
internal static class ModelFile
{
    private static ReadOnlySpan<byte> Signature => "LeNet-5\n"u8;

    public static Model Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"There is no file '{path}'. Make one with --save.");
        }

        if (!HasSignature(path))
        {
            throw new InvalidDataException($"{path} is not a saved network. Make one with --save.");
        }

        var model = new Model();
        int length = sizeof(float) * model.ParameterCount;
        ReadOnlySpan<byte> body = File.ReadAllBytes(path).AsSpan(Signature.Length);
        if (body.Length < length || !body[length..].SequenceEqual(SHA256.HashData(body[..length])))
        {
            throw new InvalidDataException($"{path} is truncated or damaged. Make it again with --save.");
        }

        ReadOnlySpan<float> unread = MemoryMarshal.Cast<byte, float>(body);
        foreach (float[] values in model.Parameters)
        {
            unread[..values.Length].CopyTo(values);
            unread = unread[values.Length..];
        }

        return model;
    }

    /// <summary>Throws now, and not after minutes of training, if saving would fail or destroy another file.</summary>
    public static void CheckDestination(string path)
    {
        if (File.Exists(path) && !HasSignature(path))
        {
            throw new IOException($"{path} exists and is not a saved network. Remove it, or --save to another name.");
        }

        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || !CanCreate(Draft(path)))
        {
            throw new IOException($"Cannot save to '{path}'. Name a file in a folder that exists and is writable.");
        }
    }

    /// <summary>Replaces the file in one step, so that an interruption leaves the earlier network whole.</summary>
    public static void Save(Model model, string path)
    {
        ReadOnlySpan<byte> body = MemoryMarshal.AsBytes<float>([.. model.Parameters.SelectMany(values => values)]);
        string draft = Draft(path);
        try
        {
            File.WriteAllBytes(draft, [.. Signature, .. body, .. SHA256.HashData(body)]);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string Draft(string path) => $"{path}.{Path.GetRandomFileName()}";

    private static bool HasSignature(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        return Signature.SequenceEqual(reader.ReadBytes(Signature.Length));
    }

    private static bool CanCreate(string path)
    {
        try
        {
            File.Create(path, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
