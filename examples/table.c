// A switch in the sheet's form, which becomes a jump table. It needs no extension.
int apply(int operation, int a, int b) {
    switch (operation) {
    case 0:
        a = a + b;
        break;
    case 1:
        a = a - b;
        break;
    default:
        a = 0;
    }
    return a;
}

int main() {
    return apply(0, 40, 5) + apply(1, 4, 7) + apply(9, 1, 1);
}
